-- Nussbaumer and Quandalle's polynomial transforms. The powers of one prime, on all the axes, make one
-- module; the primes' modules are nested, and polynomial transforms merge their products too.
--
-- The choice "apart" nests nothing, and leaves the reduced transforms to the planner, so it has no limits.
---@unasked counts
local rule = {}

--- Which of the two forms the shape allows.
---@param problem Problem
---@return boolean nested, boolean apart
local function forms(problem)
    local factors = require("lib.winograd.factors")
    local list = factors.of(problem, true)
    local shares_prime = factors.merge(list)
    return (shares_prime or #list > 1) and factors.have_modules(list), shares_prime
end

---@param problem Problem
---@return boolean, string
function rule.applies(problem)
    local nested, apart = forms(problem)
    return nested or apart, "it needs two axes that share a prime, or several prime powers that wfta takes"
end

---@param problem Problem
---@return boolean
function rule.worthwhile(problem)
    local factors = require("lib.winograd.factors")
    local within, between = factors.merge(factors.of(problem, true))
    return problem.lengths ~= nil and (within or between)
end

---@param problem Problem
---@param search Search
---@return string[]
function rule.choices(problem, search)
    local factors = require("lib.winograd.factors")
    local nested, apart = forms(problem)
    local choices = nested and factors.choices(factors.of(problem, true), search) or {}
    choices[#choices + 1] = apart and "apart" or nil
    return choices
end

---@param problem Problem
---@param choice integer|string|nil
---@return boolean
function rule.accepts(problem, choice)
    local nested, apart = forms(problem)
    return apart and choice == "apart" or nested and (choice == nil or choice == "toom")
end

---@param problem Problem
---@param choice string?
---@return Formula
function rule.formula(problem, choice)
    if choice == "apart" then
        return require("lib.winograd.polynomials").transform(problem)
    end
    return require("lib.winograd.nesting").transform(problem, true, choice)
end

return rule
