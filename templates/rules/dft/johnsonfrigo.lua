-- Johnson and Frigo's rescaled split radix, which takes about 34/9·n·log₂n operations in place of 4·n·log₂n.
---@unasked counts
local LONGEST = 1 << 22 -- its lists of leaves grow with the length

local rule = {}

---@param problem Problem
---@return boolean, string
function rule.applies(problem)
    local n = problem.length
    return n ~= nil and n & (n - 1) == 0 and n <= LONGEST, "it needs one length, a power of two up to 2^22"
end

---@param problem Problem
---@param search Search
---@return boolean
function rule.worthwhile(problem, search)
    return search.goal == "flops" and problem.length >= 64
end

---@param problem Problem
---@return Formula
function rule.formula(problem)
    local scheme, n = require("lib.rescaled"), problem.length
    if n <= scheme.leaf_points then
        return scheme.leaf(n, scheme.top)
    end
    return require("lib.splitradix").transform(scheme, n)
end

return rule
