-- An array: each row, which may be an array itself, and then each column.
---@unasked arrays
local F = require("formula")
local dct = require("problems.dct")

local rule = {}

---@param problem CosineProblem
---@return boolean, string
function rule.applies(problem)
    return problem.length == nil, "it needs an array of rank 2 or more"
end

---@param problem CosineProblem
---@return Formula
function rule.formula(problem)
    local rows = problem.lengths[1]
    local row = dct({ table.unpack(problem.lengths, 2) }, problem)
    return F.compose(F.tensor(1, dct({ rows }, problem), row.outputs), F.tensor(rows, row, 1))
end

return rule
