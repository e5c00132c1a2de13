-- The whole transform, less the outputs that are not wanted.
local F = require("formula")
local integers = require("integers")
local dft = require("problems.dft")

local rule = {}

---@return boolean
function rule.applies()
    return true
end

---@param problem Problem
---@return Formula
function rule.formula(problem)
    local n = problem.length
    local p = integers.prime_factors(n)[1]
    local units = F.gather(problem.outputs, n, function(i)
        return i + i // (p - 1) + 1
    end)
    local padding = problem.inputs == n and F.identity(n) or F.scatter(n, problem.inputs, function(j)
        return j
    end)
    return F.compose(units, dft(n), padding)
end

return rule
