-- The row-column algorithm for a rectangular array: each row, which may be an array itself, and then
-- each column.
---@unasked arrays
local F = require("formula")
local dft = require("problems.dft")

local rule = {}

---@param problem Problem
---@return boolean, string
function rule.applies(problem)
    return problem.lengths ~= nil, "it needs a rectangular array"
end

---@param problem Problem
---@return boolean
function rule.worthwhile(problem)
    return problem.length == nil
end

---@param problem Problem
---@return Formula
function rule.formula(problem)
    local lengths = {}
    for _, length in ipairs(problem.lengths) do
        lengths[#lengths + 1] = length > 1 and length or nil
    end
    if #lengths < 2 then
        return dft(problem.points)
    end
    local rows = table.remove(lengths, 1)
    local row = dft(lengths)
    return F.compose(F.tensor(1, dft(rows), row.outputs), F.tensor(rows, row, 1))
end

return rule
