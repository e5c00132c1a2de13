-- The conjugate-pair split radix for powers of two, as loops: the even samples by one transform of n/2, the
-- samples 4j + 1 and 4j − 1 by two of n/4.
--
-- The tree is walked a level at a time, and like transforms of a level share one loop. So the code grows
-- with log n, and no operation is spent that straight-line code would save.
local F = require("formula")
local pieces = require("lib.pieces")

--- A family of transforms that call one another, each named by an integer.
---@class Scheme
---@field top integer
---@field halves table<integer, integer> which variant each takes its even samples by
---@field quarters integer which variant all take the others by
---@field leaf fun(n: integer, variant: integer): Formula
---@field leaf_points integer the longest leaf
---@field butterfly fun(n: integer, variant: integer, k: Index, eighths: number): Formula

--- Like transforms of one length. Each takes equally spaced samples, starting from its offset.
---@class Batch
---@field key integer|string
---@field variant integer
---@field offsets integer[]
---@field start integer? in the level's results
---@field half { [1]: Batch, [2]: integer }? the batch of its halves, and where they start among its offsets
---@field quarters { [1]: Batch, [2]: integer }?

local splitradix = {}

--- The butterflies k = 0 and k = n/8 have special twiddles. Those between are told where they lie: at 0.5 or
--- 1.5 eighths of a turn.
---@param scheme Scheme
---@param n integer
---@param variant integer
---@return Formula
function splitradix.butterflies(scheme, n, variant)
    local runs, eighth = { F.unrolled(scheme.butterfly(n, variant, 0, 0)) }, n // 8
    local function add_loop(first, eighths)
        runs[#runs + 1] = eighth > 1 and F.repeated(eighth - 1, function(k)
            return scheme.butterfly(n, variant, first + k, eighths)
        end) or nil
    end
    add_loop(1, 0.5)
    runs[#runs + 1] = eighth > 0 and F.unrolled(scheme.butterfly(n, variant, eighth, 1)) or nil
    add_loop(eighth + 1, 1.5)
    return F.compose(F.transpose(n // 4, 4), F.direct_sum(table.unpack(runs)), F.transpose(4, n // 4))
end

---@param level Batch[]
---@param key integer|string
---@param variant integer
---@return { [1]: Batch, [2]: integer }
local function join_batch(level, key, variant)
    for _, batch in ipairs(level) do
        if batch.key == key then
            return { batch, #batch.offsets }
        end
    end
    level[#level + 1] = { key = key, variant = variant, offsets = {} }
    return { level[#level], 0 }
end

--- The quarters are the first batch of their level.
---@param scheme Scheme
---@param points integer
---@return table<integer, Batch[]> by length
local function levels_of(scheme, points)
    local levels = { [points] = { { variant = scheme.top, offsets = { 0 } } }, [points // 2] = {} }
    local n = points
    while n > scheme.leaf_points do
        levels[n // 4] = {}
        for _, batch in ipairs(levels[n]) do
            local variant = scheme.halves[batch.variant]
            batch.half = join_batch(levels[n // 2], variant, variant)
            batch.quarters = join_batch(levels[n // 4], "quarters", scheme.quarters)
            for _, offset in ipairs(batch.offsets) do
                table.insert(batch.half[1].offsets, offset)
                table.insert(batch.quarters[1].offsets, offset + points // n)
                table.insert(batch.quarters[1].offsets, offset - points // n)
            end
        end
        n = n // 2
    end
    return levels
end

--- The two lowest levels, one after the other.
---@param scheme Scheme
---@param points integer
---@param levels table<integer, Batch[]>
---@return Formula
local function leaves(scheme, points, levels)
    local parts, samples, start = {}, {}, 0
    for _, n in ipairs({ scheme.leaf_points, scheme.leaf_points // 2 }) do
        for _, batch in ipairs(levels[n]) do
            local offsets, count = F.list(batch.offsets), #batch.offsets
            parts[#parts + 1] = F.tensor(count, scheme.leaf(n, batch.variant), 1)
            samples[#samples + 1] = { count * n, function(i)
                return (offsets[i // n] + i % n * (points // n)) % points
            end }
            batch.start, start = start, start + count * n
        end
    end
    return F.compose(F.direct_sum(table.unpack(parts)), F.gather(points, points, pieces.join(samples)))
end

--- Makes the transforms of length n. The quarters of those of 2n, if there are any, wait behind them.
---@param scheme Scheme
---@param points integer
---@param levels table<integer, Batch[]>
---@param n integer
---@return Formula
local function ascend(scheme, points, levels, n)
    local parts, sources, start, half = {}, {}, 0, n // 2
    for _, batch in ipairs(levels[n]) do
        local count = #batch.offsets
        local halves = batch.half[1].start + batch.half[2] * half
        local quarters = batch.quarters[1].start + batch.quarters[2] * half // 2
        parts[#parts + 1] = F.tensor(count, splitradix.butterflies(scheme, n, batch.variant), 1)
        sources[#sources + 1] = { count * n, function(i)
            return i // n * half + i % n + F.if_less(i % n, half, halves, quarters - half)
        end }
        batch.start, start = start, start + count * n
    end
    if start < points then
        local waiting = levels[half][1]
        local from = waiting.start
        parts[#parts + 1], waiting.start = F.identity(points - start), start
        sources[#sources + 1] = { points - start, function(i)
            return from + i
        end }
    end
    return F.compose(F.direct_sum(table.unpack(parts)), F.gather(points, points, pieces.join(sources)))
end

--- For more points than a leaf has.
---@param scheme Scheme
---@param points integer
---@return Formula
function splitradix.transform(scheme, points)
    local levels = levels_of(scheme, points)
    local formula, n = leaves(scheme, points, levels), scheme.leaf_points
    while n < points do
        n = 2 * n
        formula = F.compose(ascend(scheme, points, levels, n), formula)
    end
    return formula
end

return splitradix
