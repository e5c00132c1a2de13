-- Type 4 as a Fourier transform between rotations. For an even length n it is a complex one of length n/2:
--
--     y(2k) − i·y(n − 1 − 2k) = 2 Σ (x(2j) + i·x(n − 1 − 2j)) · exp(−πi(4j + 1)(4k + 1)/4n)
--
-- For an odd length the first rotation is only signs and a shift of the frequencies by c = (n − 1)/2, so a
-- real transform V of the reordered samples is enough:
--
--     y(c + k) − i·y(c − k) = 2·exp(−πi(2k + n)/4n)·V(k)
---@reduction
local F = require("formula")
local dft = require("problems.dft")
local rdft = require("problems.rdft")
local half = require("lib.half")
local cosine = require("lib.cosine")

local rule = {}

---@param problem CosineProblem
---@return boolean, string
function rule.applies(problem)
    return problem.length ~= nil and problem.type == 4, "it needs one length, and type 4"
end

---@param n integer
---@return Formula
local function even_length(n)
    local m = n // 2
    local samples = F.gather(n, n, function(i)
        return F.if_less(i % 2, 1, i // 2 * 2, n - 1 - i // 2 * 2)
    end)
    local before = F.diagonal(m, function(j)
        return F.root(2 * n, j)
    end)
    local after = F.diagonal(m, function(k)
        return 2 * F.root(8 * n, 4 * k + 1 - 2 * n)
    end)
    local places = F.scatter(n, n, function(i)
        return F.if_less(i % 2, 1, n - 1 - i // 2 * 2, i // 2 * 2)
    end)
    return F.compose(places, F.as_real(m), after, dft(m), before, F.as_complex(m), samples)
end

---@param n integer
---@return Formula
local function odd_length(n)
    local c = n // 2
    local signs = F.diagonal(n, function(j)
        return 1 - 2 * (F.if_less(j, c + 1, j, j + 1) % 2)
    end)
    local places = F.fold(n, n + 1, function(i)
        return F.if_less(i % 2, 1, c - i // 2, c + i // 2)
    end)
    local rotation = half.unpack(places, function(k)
        return 2 * F.root(8 * n, 2 * k - n)
    end)
    return F.compose(rotation, rdft(n), signs, cosine.there_and_back(n))
end

---@param problem CosineProblem
---@return Formula
function rule.formula(problem)
    return (problem.length % 2 == 0 and even_length or odd_length)(problem.length)
end

return rule
