-- The separable transform: each row, which may be an array itself, and then each column.
---@unasked arrays
local F = require("formula")
local dht = require("problems.dht")

local rule = {}

---@param problem HartleyProblem
---@return boolean, string
function rule.applies(problem)
    return problem.separable == true, "it needs a rectangular array"
end

---@param problem HartleyProblem
---@return Formula
function rule.formula(problem)
    local rows = problem.lengths[1]
    local row = dht({ table.unpack(problem.lengths, 2) }, true)
    return F.compose(F.tensor(1, dht(rows), row.outputs), F.tensor(rows, row, 1))
end

return rule
