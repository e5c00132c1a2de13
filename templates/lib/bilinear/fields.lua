-- Products of polynomials in several variables, each modulo a cyclotomic polynomial of prime-power order.
--
-- Nesting multiplies the variables' costs. But a variable whose order divides another's can be replaced by
-- powers of that other, which is a polynomial transform: it leaves several products in fewer variables, and
-- their costs only add. Variables of coprime orders likewise make one, whose product can use more points.
local F = require("formula")
local integers = require("integers")
local arrays = require("lib.bilinear.arrays")
local cyclotomic = require("lib.bilinear.cyclotomic")
local toom = require("lib.bilinear.toom")
local lattice = require("lib.lattice")

---@class Method
---@field longest integer the most terms in one piece of Toom and Cook's algorithm
---@field merges boolean whether to use polynomial transforms

--- New variables: old variable i becomes a power of new variable `owners[i]`.
---@class Merger
---@field orders integer[]
---@field owners integer[]

local fields = {}

---@param orders integer[]
---@param name fun(i: integer): integer the same for variables that are to merge
---@return Merger
local function merger(orders, name)
    local merged, owners, named = {}, {}, {}
    for i, d in ipairs(orders) do
        local owner = named[name(i)] or #merged + 1
        local order = merged[owner] or 1
        named[name(i)], owners[i], merged[owner] = owner, owner, order * d // integers.gcd(order, d)
    end
    return { orders = merged, owners = owners }
end

--- One substitution for each product that is left: the exponent that each old variable gets. The highest
--- order of each prime keeps its first root; the others run through all of theirs.
---@param orders integer[]
---@param into Merger
---@return integer[][]
local function substitutions(orders, into)
    local all, is_kept = { {} }, {}
    for i, d in ipairs(orders) do
        local step, key = into.orders[into.owners[i]] // d, into.owners[i] .. ":" .. d
        local keeps = integers.gcd(step, d) == 1 and not is_kept[key]
        is_kept[key] = true
        local longer = {}
        for _, exponents in ipairs(all) do
            for t = 1, keeps and 1 or d do
                if integers.gcd(t, d) == 1 then
                    longer[#longer + 1] = table.move(exponents, 1, i - 1, 1, { [i] = t * step })
                end
            end
        end
        all = longer
    end
    return all
end

---@param x List with these sides
---@param sides integer[]
---@param into Merger
---@param exponents integer[]
---@return List with the new orders as sides
local function substitute(x, sides, into, exponents)
    local y = {}
    for position = 1, lattice.points(into.orders) do
        y[position] = 0
    end
    for i, digits in ipairs(arrays.indices(sides)) do
        local powers, position = {}, 0
        for axis, owner in ipairs(into.owners) do
            powers[owner] = (powers[owner] or 0) + digits[axis] * exponents[axis]
        end
        for owner, order in ipairs(into.orders) do
            position = position * order + powers[owner] % order
        end
        y[position + 1] = y[position + 1] + x[i]
    end
    return y
end

---@param orders integer[]
---@param into Merger
---@param longest integer
---@return Bilinear
local function merged_product(orders, into, longest)
    local copies, degrees, axes = substitutions(orders, into), {}, {}
    for i, d in ipairs(orders) do
        degrees[i] = cyclotomic.degree(d)
    end
    local algorithm = { size = lattice.points(degrees), products = #copies }
    for owner, order in ipairs(into.orders) do
        axes[owner] = toom.product(cyclotomic.degree(order), longest)
        algorithm.products = algorithm.products * axes[owner].products
    end

    function algorithm.evaluate(x)
        local values, sides = {}, {}
        for owner, axis in ipairs(axes) do
            sides[owner] = axis.size
        end
        for _, exponents in ipairs(copies) do
            local y = substitute(x, degrees, into, exponents)
            y = arrays.separable(y, into.orders, cyclotomic.reduce)
            arrays.append(values, arrays.separable(y, sides, function(line, owner)
                return axes[owner].evaluate(line)
            end))
        end
        return values
    end

    -- Each copy meets the mean of the entries of h that its substitution makes alike.
    function algorithm.weigh(h)
        local weights, share = {}, F.number(lattice.points(into.orders)) / #h
        for _, exponents in ipairs(copies) do
            local sums = substitute(h, orders, into, exponents)
            local own = arrays.separable(sums, into.orders, function(line, owner)
                return axes[owner].weigh(line)
            end)
            for _, weight in ipairs(own) do
                weights[#weights + 1] = weight * share
            end
        end
        return weights
    end

    return algorithm
end

local known = {}

--- Here x has the degrees as its sides, and h the orders, as `cyclotomic.project` gives it.
---@param orders integer[]
---@param method Method
---@return Bilinear
function fields.product(orders, method)
    local key = table.concat(orders, " ") .. "/" .. method.longest .. (method.merges and "m" or "")
    if known[key] then
        return known[key]
    end
    local names = {
        function(i) return i end,
        function(i) return integers.prime_factors(orders[i])[1] end,
        function() return 0 end,
    }
    local best
    for n = 1, method.merges and #names or 1 do
        local algorithm = merged_product(orders, merger(orders, names[n]), method.longest)
        best = best and best.products <= algorithm.products and best or algorithm
    end
    known[key] = best
    return best
end

return fields
