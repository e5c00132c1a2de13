-- Nussbaumer and Quandalle's polynomial transforms. The powers of one prime, on all the axes, make one module;
-- the primes' modules are nested, and polynomial transforms merge their products too.
--
-- The choice "apart" nests nothing, and leaves the reduced transforms to the planner, so it has no limits.
---@unasked counts
local rule = {}

--- Which of the algorithm's two forms the shape allows, and whether it has anything to merge.
---@param problem Problem
---@return boolean nested, boolean apart, boolean gains
local function forms(problem)
    local factors = require("lib.winograd.factors")
    local list, shares_prime, polynomials = factors.of(problem, true), false, 0
    for _, factor in ipairs(list) do
        shares_prime = shares_prime or #factor.sides > 1
        polynomials = polynomials + (24 % factor.sides[1] == 0 and 0 or 1)
    end
    local nests = (shares_prime or #list > 1) and factors.have_modules(list)
    return nests, shares_prime, shares_prime or polynomials > 1
end

---@param problem Problem
---@return boolean, string
function rule.applies(problem)
    local nested, apart = forms(problem)
    return nested or apart, "it needs two axes that share a prime, or several prime powers of at most 64"
end

---@param problem Problem
---@return boolean
function rule.worthwhile(problem)
    return problem.lengths ~= nil and select(3, forms(problem))
end

---@param problem Problem
---@param search Search
---@return string[]
function rule.choices(problem, search)
    local nested, apart = forms(problem)
    local choices = nested and { "", search.goal == "mults" and "toom" or nil } or {}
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
    local factors = require("lib.winograd.factors")
    return choice == "apart" and factors.apart(problem) or factors.nested(problem, true, choice)
end

return rule
