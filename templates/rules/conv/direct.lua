-- The defining sum. A long one is added up as a tree, which is more accurate than a running total.
--
-- A short filter on a long signal has a choice: the spacing of several outputs that one block then gives
-- together, so that each sample is loaded once for all of them. It suits vectors of that many lanes.
local F = require("formula")
local arrays = require("lib.conv.arrays")
local rules = require("lib.conv.rules")
local lattice = require("lib.lattice")
local linear = require("lib.conv.linear")

local BLOCK_TERMS = 32
local CHAIN_TERMS = 8
local MOST_QUICK_TAPS = 128
local MOST_QUICK_POINTS = { real = 32, complex = 3 }
local MOST_TILED_TAPS = 64
local TILE_OUTPUTS = { real = 6, complex = 3 } -- they and as many samples fit sixteen registers
local SECTION_POINTS = 480 -- a multiple of every tile

local rule = {}

---@return boolean
function rule.applies()
    return true
end

---@param problem Convolution
---@return boolean
function rule.worthwhile(problem)
    return problem.filter <= (problem.taps and MOST_QUICK_TAPS or MOST_QUICK_POINTS[problem.from])
end

---@param problem Convolution
---@param search Search
---@return (integer|string)[]
function rule.choices(problem, search)
    local has_tiles = problem.taps and problem.length and problem.length >= 3 * SECTION_POINTS
    if has_tiles and problem.filter <= MOST_TILED_TAPS and not search.block then
        return { "", 4, 8, 16 }
    end
    return { "" }
end

--- The sum of an array's elements.
---@param sides integer[]
---@return Formula
local function total(sides)
    local terms = arrays.points(sides)
    if terms <= BLOCK_TERMS then
        return F.block({ inputs = terms, outputs = 1 }, function(x, y)
            y[0] = 0
            for first = 0, terms - 1, CHAIN_TERMS do
                local chain = 0
                for i = first, math.min(first + CHAIN_TERMS, terms) - 1 do
                    chain = chain + x[i]
                end
                y[0] = y[0] + chain
            end
        end)
    elseif #sides > 1 then
        return F.compose(total({ sides[1] }), F.tensor(sides[1], total({ table.unpack(sides, 2) }), 1))
    end
    local sums = F.tensor(terms // BLOCK_TERMS, total({ BLOCK_TERMS }), 1)
    if terms % BLOCK_TERMS > 0 then
        sums = F.direct_sum(sums, total({ terms % BLOCK_TERMS }))
    end
    return F.compose(total({ sums.outputs }), sums)
end

--- y(n) = Σ x(sample(t, n)) · h(tap(t, n)), where t runs over one array and n over another.
---@param problem Convolution
---@param sizes {terms: integer[], outputs: integer[], samples: integer, taps: integer}
---@param sample fun(t: Index, n: Index): Index
---@param tap fun(t: Index, n: Index): Index
---@return Formula
local function sums_of_products(problem, sizes, sample, tap)
    local sums, outputs = total(sizes.terms), arrays.points(sizes.outputs)
    for _, side in ipairs(sizes.outputs) do
        sums = F.tensor(1, sums, side)
    end
    local products = F.product({ points = sums.inputs, domain = problem.from, taps = sizes.taps }, function(i)
        return tap(i // outputs, i % outputs)
    end)
    local samples = F.gather(sums.inputs, sizes.samples, function(i)
        return sample(i // outputs, i % outputs)
    end)
    return F.compose(sums, products, F.strided(samples))
end

--- The sum is over the samples, so that neighbouring outputs need neighbouring taps.
---@param problem Convolution
---@return Formula
local function periodic(problem)
    local box = lattice.box(problem.shape)
    local frame, differences = rules.differences(problem)
    local sizes = { terms = box, outputs = box, samples = problem.points, taps = differences.outputs }
    local sums = sums_of_products(problem, sizes, function(m)
        return m
    end, function(m, n)
        return sizes.taps // 2 + arrays.framed(box, frame, n) - arrays.framed(box, frame, m)
    end)
    return F.filtered(sums, differences)
end

---@param problem Convolution
---@param layout Layout
---@param outputs integer
---@return Formula
local function valid(problem, layout, outputs)
    local samples = outputs + layout.span
    local sizes = { terms = layout.taps, outputs = { outputs }, samples = samples, taps = problem.filter }
    return sums_of_products(problem, sizes, function(t, n)
        return n + layout.span - arrays.framed(layout.taps, layout.frame, t)
    end, function(t)
        return t
    end)
end

--- Taps that are `spacing` apart meet the same samples, so they come in turn.
---@param problem Convolution
---@param spacing integer
---@return Formula
local function tile(problem, spacing)
    local taps, outputs = problem.filter, TILE_OUTPUTS[problem.from]
    local sums = F.block({ inputs = taps * outputs, outputs = outputs }, function(x, y)
        for first = 0, spacing - 1 do
            for t = first, taps - 1, spacing do
                for j = 0, outputs - 1 do
                    y[j] = (y[j] or 0) + x[t * outputs + j]
                end
            end
        end
    end)
    local products = F.product({ points = sums.inputs, domain = problem.from, taps = taps }, function(i)
        return i // outputs
    end)
    local samples = F.gather(sums.inputs, taps + (outputs - 1) * spacing, function(i)
        return i % outputs * spacing + taps - 1 - i // outputs
    end)
    return F.unrolled(F.compose(sums, products, samples))
end

---@param problem Convolution
---@param spacing integer
---@return Formula
local function valid_in_tiles(problem, spacing)
    local lanes = F.tensor(1, tile(problem, spacing), spacing)
    local tiles = F.tensor(SECTION_POINTS // lanes.outputs, lanes, 1)
    local samples = F.gather(tiles.inputs, SECTION_POINTS + problem.filter - 1, function(i)
        return i // lanes.inputs * lanes.outputs + i % lanes.inputs // spacing + i % spacing
    end)
    return F.compose(tiles, F.strided(samples))
end

---@param problem Convolution
---@param spacing integer?
---@return Formula
function rule.formula(problem, spacing)
    if not problem.taps then
        return periodic(problem)
    end
    local layout = linear.layout(problem)
    if spacing then
        return linear.in_sections(layout, valid_in_tiles(problem, spacing))
    end
    local rows = math.max(SECTION_POINTS // layout.row, 4 * (layout.taps[1] - 1), 1)
    if linear.has_room(layout, 2 * rows) then
        return linear.in_sections(layout, valid(problem, layout, rows * layout.row))
    end
    local whole = valid(problem, layout, problem.outputs)
    return F.compose(whole, arrays.pad(whole.inputs, layout.signal, layout.frame, layout.span))
end

return rule
