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

---@param problem Problem
---@return boolean
function rule.worthwhile(problem)
    return problem.lengths ~= nil and #require("lib.winograd.factors").of(problem, false) > 1
end

---@param _ Problem
---@param search Search
---@return string[]
function rule.choices(_, search)
    return { "", search.goal == "mults" and "toom" or nil }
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
    return require("lib.winograd.factors").nested(problem, false, choice)
end

return rule
