-- A rectangular array: each row, which may be an array itself, and then each column.
local F = require("formula")
local dft = require("problems.dft")

local rule = {}

---@param problem Problem
---@return boolean, string
function rule.applies(problem)
    return problem.lengths ~= nil and #problem.lengths > 1, "it needs a rectangular array of rank 2 or more"
end

---@param problem Problem
---@return Formula
function rule.formula(problem)
    local rows = problem.lengths[1]
    local row = dft({ table.unpack(problem.lengths, 2) })
    return F.compose(F.tensor(1, dft(rows), row.outputs), F.tensor(rows, row, 1))
end

return rule
