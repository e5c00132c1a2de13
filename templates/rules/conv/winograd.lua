-- Winograd's short convolutions, whose products are smaller convolutions. The choice is the short length r,
-- or the number of points to take a small array whole.
--
-- Where the first axis is r·m with r prime to m, Agarwal and Cooley's map makes it two cyclic axes. Where it
-- is not, the short convolution is a linear one between the phases.
---@unasked counts
local F = require("formula")
local integers = require("integers")
local short = require("lib.bilinear.convolution")
local arrays = require("lib.conv.arrays")
local phases = require("lib.conv.phases")
local rules = require("lib.conv.rules")

local LONGEST = 32
local LONGEST_PHASED = 4
local MOST_NESTED_POINTS = 1024 -- each level multiplies the error

local method = { name = "winograd", negacyclic = false }

---@param problem Convolution
---@param r integer
---@return boolean
local function is_nested(problem, r)
    return not problem.negacyclic and integers.gcd(r, problem.lengths[1] // r) == 1
end

---@param problem Convolution
---@param r integer|string|nil
---@return boolean
function method.accepts(problem, r)
    return math.type(r) == "integer"
        and r <= LONGEST
        and (r == problem.points or r > 1 and problem.lengths[1] % r == 0)
end

---@param problem Convolution
---@param search Search
---@return integer[]
function method.choices(problem, search)
    local choices = {}
    for r = 1, LONGEST do
        if method.accepts(problem, r) then
            local is_lean = r == problem.points or is_nested(problem, r)
            local is_needed = search.asked and (r <= LONGEST_PHASED or #choices == 0)
            choices[#choices + 1] = (is_lean or is_needed) and r or nil
        end
    end
    return choices
end

---@param problem Convolution
---@return boolean
function method.suits(problem)
    return #method.choices(problem, { asked = true }) > 0
end

---@param problem Convolution
---@return boolean
function method.worthwhile(problem)
    return problem.points <= MOST_NESTED_POINTS
end

--- A short algorithm on the columns of an array, whose rows are convolved.
---@param problem Convolution
---@param algorithm {samples: Formula, filter: Formula, result: Formula}
---@param row integer[]
---@return Formula
local function around(problem, algorithm, row)
    local points, count = arrays.points(row), algorithm.samples.outputs
    local products = points > 1 and F.bank(count, rules.like(problem, row, problem.negacyclic))
        or F.product({ points = count, domain = problem.from })
    local samples = F.tensor(1, algorithm.samples, points)
    local formula = F.compose(F.tensor(1, algorithm.result, points), products, samples)
    return F.filtered(formula, F.tensor(1, algorithm.filter, points))
end

---@param problem Convolution
---@param r integer
---@return Formula
function method.formula(problem, r)
    local sides = problem.lengths
    if r == problem.points then
        return around(problem, problem.negacyclic and short.negacyclic(r) or short.cyclic(sides), { 1 })
    end
    local n, m = sides[1], sides[1] // r
    local row = arrays.with_first(sides, m)
    if is_nested(problem, r) then
        local map = F.gather(n, n, function(i)
            return (m * (i // m) + r * (i % m)) % n
        end)
        map = F.tensor(1, m > 1 and map or F.identity(n), problem.points // n)
        return F.filtered(F.compose(F.adjoint(map), around(problem, short.cyclic({ r }), row), map), map)
    end
    local product, split = short.linear(r), phases.split(sides, r)
    product.result = F.unrolled(F.compose(arrays.pad(2 * r, { 2 * r - 1 }), product.result))
    return F.filtered(F.compose(phases.join(problem, r), around(problem, product, row), split), split)
end

return rules.method(method)
