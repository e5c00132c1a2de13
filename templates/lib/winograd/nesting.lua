-- Winograd's nesting. The tensor product of modules is all their first additions, then every combination of
-- their cores, and then all their last additions; so each value is multiplied once, not once on each axis.
--
-- A combination is expanded into its products only when it is reached. That order, Nussbaumer's split
-- nesting, takes fewer additions than any order of whole modules does.
local F = require("formula")
local arrays = require("lib.bilinear.arrays")
local fields = require("lib.bilinear.fields")
local lattice = require("lib.lattice")
local factors = require("lib.winograd.factors")
local polynomials = require("lib.winograd.polynomials")
local reduced = require("lib.winograd.reduced")

--- A module's cores of one field. `choices` lists them in turn, as numbers from 0 of the distinct `cores`.
---@class Run
---@field cores Core[]
---@field choices integer[]
---@field positions integer[] of their values in the module

---@class Sorted
---@field before Formula
---@field after Formula
---@field runs Run[]
---@field degree integer of its largest core

local nesting = {}

---@param cores Core[]
---@return Run[]
local function runs_of(cores)
    local runs, by_field, position = {}, {}, 0
    for _, core in ipairs(cores) do
        local field = table.concat(core.orders, " ")
        if not by_field[field] then
            by_field[field] = { cores = {}, numbers = {}, choices = {}, positions = {} }
            runs[#runs + 1] = by_field[field]
        end
        local run = by_field[field]
        if not run.numbers[core] then
            run.numbers[core], run.cores[#run.cores + 1] = #run.cores, core
        end
        run.choices[#run.choices + 1] = run.numbers[core]
        for _ = 1, core.size do
            run.positions[#run.positions + 1], position = position, position + 1
        end
    end
    return runs
end

--- Brings like cores together, so that one loop serves them.
---@param module Module
---@return Sorted
local function sorted(module)
    local runs, places, place, degree = runs_of(module.cores), {}, 0, 1
    for _, run in ipairs(runs) do
        for _, position in ipairs(run.positions) do
            places[position + 1], place = place, place + 1
        end
        degree = math.max(degree, run.cores[1].size)
    end
    local list = F.list(places)
    local sort = F.scatter(place, place, function(i)
        return list[i]
    end)
    local before = polynomials.unrolled_if_small(F.compose(sort, module.before))
    local after = polynomials.unrolled_if_small(F.compose(module.after, F.adjoint(sort)))
    return { before = before, after = after, runs = runs, degree = degree }
end

---@param product Bilinear
---@return Formula
local function evaluation_of(product)
    return arrays.block(product.size, product.products, product.evaluate)
end

--- The same module with its polynomial products written out, so that its cores are numbers.
---@param module Sorted
---@param method Method
---@return Sorted
local function flattened(module, method)
    local expansions, cores = {}, {}
    for r, run in ipairs(module.runs) do
        local product, numbers = fields.product(run.cores[1].orders, method), {}
        for c, core in ipairs(run.cores) do
            numbers[c] = {}
            for i, weight in ipairs(product.weigh(core.kernel)) do
                numbers[c][i] = { orders = {}, size = 1, kernel = { weight } }
            end
        end
        for _, choice in ipairs(run.choices) do
            arrays.append(cores, numbers[choice + 1])
        end
        expansions[r] = F.tensor(#run.choices, evaluation_of(product), 1)
    end
    local expansion = F.direct_sum(table.unpack(expansions))
    local before, after = F.compose(expansion, module.before), F.compose(module.after, F.adjoint(expansion))
    return { before = before, after = after, runs = runs_of(cores), degree = 1 }
end

---@param a Number[]
---@param b Number[]
---@return Number[]
local function outer_product(a, b)
    local product = {}
    for _, x in ipairs(a) do
        for _, y in ipairs(b) do
            product[#product + 1] = x * y
        end
    end
    return product
end

-- A search meets the same few polynomial cores again and again, among different numbers.
local known_weights = {}

---@param cores Core[]
---@param product Bilinear
---@return Number[]
local function weights_of(cores, product)
    known_weights[product] = known_weights[product] or {}
    local entry, kernel, factor = known_weights[product], { 1 }, 1
    for _, core in ipairs(cores) do
        if core.size == 1 then
            factor = factor * core.kernel[1]
        else
            entry[core] = entry[core] or {}
            entry = entry[core]
        end
    end
    if not entry.weights then
        for _, core in ipairs(cores) do
            kernel = core.size > 1 and outer_product(kernel, core.kernel) or kernel
        end
        entry.weights = product.weigh(kernel)
    end
    return outer_product(entry.weights, { factor })
end

--- One loop over every combination of a core from each run.
---@param runs Run[]
---@param method Method
---@return Formula
local function products(runs, method)
    local orders, counts, kinds = {}, {}, {}
    for r, run in ipairs(runs) do
        arrays.append(orders, run.cores[1].orders)
        counts[r], kinds[r] = #run.choices, #run.cores
    end
    local product, weights, rows = fields.product(orders, method), {}, lattice.points(kinds)
    for row, choices in ipairs(arrays.indices(kinds)) do
        local cores = {}
        for r, run in ipairs(runs) do
            cores[r] = run.cores[choices[r] + 1]
        end
        for i, weight in ipairs(weights_of(cores, product)) do
            weights[(i - 1) * rows + row] = weight
        end
    end
    local evaluation, list = evaluation_of(product), F.list(weights)
    return F.repeated(lattice.points(counts), function(k)
        local row = 0
        for r, digit in ipairs((lattice.digits(counts, k))) do
            row = row * kinds[r] + F.list(runs[r].choices)[digit]
        end
        return F.compose(F.adjoint(evaluation), F.diagonal(product.products, function(i)
            return list[i * rows + row]
        end), evaluation)
    end)
end

--- The axes of the modules that have no run yet come first, then the combinations so far, then their terms.
---@param modules Sorted[]
---@param chosen Run[]
---@param method Method
---@return Formula
local function combinations(modules, chosen, method)
    if #chosen == #modules then
        return products(chosen, method)
    end
    local count, terms = 1, 1
    for m, module in ipairs(modules) do
        if chosen[m] then
            count, terms = count * #chosen[m].choices, terms * chosen[m].cores[1].size
        elseif m > #chosen + 1 then
            count = count * module.after.inputs
        end
    end
    local branches = {}
    for r, run in ipairs(modules[#chosen + 1].runs) do
        local cores, size, longer = #run.choices, run.cores[1].size, { table.unpack(chosen) }
        longer[#longer + 1] = run
        local to_the_end = F.transpose(cores * size, count * terms)
        local inward = F.compose(F.tensor(count, F.transpose(terms, cores), size), to_the_end)
        branches[r] = F.compose(F.adjoint(inward), combinations(modules, longer, method), inward)
    end
    return F.direct_sum(table.unpack(branches))
end

--- The module of an array whose sides are powers of one prime.
---@param sides integer[]
---@return Module
local function module_of(sides)
    local before, parts, after = polynomials.decompose(sides)
    if #parts == 1 and parts[1].count == 1 then
        return reduced.with_zero(parts[1].order)
    end
    local firsts, cores, lasts = { F.identity(1) }, { reduced.ONE }, { F.identity(1) }
    for i, part in ipairs(parts) do
        local module = reduced.module(part.order)
        firsts[i + 1] = F.tensor(part.count, module.before, 1)
        lasts[i + 1] = F.tensor(part.count, module.after, 1)
        for _ = 1, part.count do
            arrays.append(cores, module.cores)
        end
    end
    return {
        before = F.compose(F.direct_sum(table.unpack(firsts)), before),
        cores = cores,
        after = F.compose(after, F.direct_sum(table.unpack(lasts))),
    }
end

--- The tensor product of the modules' transforms.
---@param modules Module[]
---@param method Method
---@return Formula
local function nest(modules, method)
    local ready, sides, degree = {}, {}, 1
    for m, module in ipairs(modules) do
        ready[m] = sorted(module)
        if degree * ready[m].degree > factors.LARGEST_DEGREE then
            ready[m] = flattened(ready[m], { longest = 3, merges = method.merges })
        end
        sides[m], degree = ready[m].after.inputs, degree * ready[m].degree
    end
    local formula, outer = combinations(ready, {}, method), lattice.points(sides)
    local inputs, outputs = 1, 1
    for m = #ready, 1, -1 do
        local before, after = ready[m].before, ready[m].after
        outer = outer // sides[m]
        formula = F.compose(F.tensor(outer, after, outputs), formula, F.tensor(outer, before, inputs))
        inputs, outputs = inputs * before.inputs, outputs * after.outputs
    end
    return formula
end

--- The whole nested algorithm. The choice "toom" trades additions and accuracy for fewer multiplications.
---@param problem Problem
---@param merges boolean whether to use polynomial transforms, within and between the modules
---@param choice string?
---@return Formula
function nesting.transform(problem, merges, choice)
    local list, modules = factors.of(problem, merges), {}
    for f, factor in ipairs(list) do
        modules[f] = module_of(factor.sides)
    end
    local method = { longest = choice == "toom" and 4 or 3, merges = merges }
    return factors.around(problem, list, nest(modules, method))
end

return nesting
