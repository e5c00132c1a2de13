-- The Winograd Fourier transform algorithm: the small-N transforms of all the prime powers on all the axes,
-- nested so that their multiplications merge.
---@unasked counts
local rule = {}

---@param problem Problem
---@return boolean, string
function rule.applies(problem)
    local factors = require("lib.winograd.factors")
    return factors.have_modules(factors.of(problem, false)), factors.LIMITS
end

--- Where polynomial transforms have something to merge, they multiply less.
---@param problem Problem
---@param search Search
---@return boolean
function rule.worthwhile(problem, search)
    local factors = require("lib.winograd.factors")
    local within, between = factors.merge(factors.of(problem, true))
    local is_bettered = search.goal == "mults" and (within or between)
    return problem.lengths ~= nil and #factors.of(problem, false) > 1 and not is_bettered
end

---@param problem Problem
---@param search Search
---@return string[]
function rule.choices(problem, search)
    local factors = require("lib.winograd.factors")
    return factors.choices(factors.of(problem, false), search)
end

---@param _ Problem
---@param choice integer|string|nil
---@return boolean
function rule.accepts(_, choice)
    return choice == nil or choice == "toom"
end

---@param problem Problem
---@param choice string?
---@return Formula
function rule.formula(problem, choice)
    return require("lib.winograd.nesting").transform(problem, false, choice)
end

return rule
