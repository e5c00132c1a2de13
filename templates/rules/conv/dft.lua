-- A convolution by the DFT; the choice is the radix r of the first step. See lib/conv/spectral.lua.
--
-- Of real values, half the smaller convolutions are the conjugates of the others, and are left out. Where r
-- is even, two of them are real, and stay together as one real convolution of twice the length.
local F = require("formula")
local conv = require("problems.conv")
local rdft = require("problems.rdft")
local arrays = require("lib.conv.arrays")
local rules = require("lib.conv.rules")
local spectral = require("lib.conv.spectral")

-- Real and imaginary parts in rows of their own need no shuffles; but long rows fight for the cache's sets.
local LONGEST_APART = 128
local SHORTEST_MINOR = 2048

local method = { name = "dft" }

---@return string?
function method.refusal()
    return F.modular and "on residues it is called ntt" or nil
end

---@param problem Convolution
---@return boolean
local function is_right_angle(problem)
    return problem.negacyclic and not problem.complex and problem.length % 2 == 0
end

--- The length whose divisors are the radices.
---@param problem Convolution
---@return integer
local function split_length(problem)
    return problem.lengths[1] // (is_right_angle(problem) and 2 or 1)
end

---@param problem Convolution
---@param r integer|string|nil
---@return boolean
function method.accepts(problem, r)
    local n = split_length(problem)
    return math.type(r) == "integer" and (r > 1 or r == n) and n % r == 0
end

---@param problem Convolution
---@param search Search
---@return integer[]
function method.choices(problem, search)
    return spectral.choices(split_length(problem), problem.points * (problem.complex and 2 or 1), search)
end

--- Real rows, taken in turn as the real and the imaginary parts of `count` complex ones.
---@param count integer
---@param points integer in a row
---@return Formula
local function paired_rows(count, points)
    local order = F.gather(2 * count * points, 2 * count * points, function(i)
        return (i // (2 * points) * 2 + i % 2) * points + i // 2 % points
    end)
    return F.compose(F.as_complex(count * points), F.strided(order))
end

---@param outer Formula
---@param inner Formula
---@return Formula
local function between(outer, inner)
    return F.filtered(F.compose(F.adjoint(outer), inner, outer), outer)
end

--- From the spectrum of r real values to r/2 complex ones: the first holds twice the sums of the even and of
--- the odd values, and the last is left out.
---@param r integer
---@return Formula
local function pack_ends(r)
    local half = r // 2
    return F.block({ inputs = half + 1, outputs = half, from = "complex", to = "complex" }, function(x, y)
        table.move(x, 1, half - 1, 1, y)
        y[0] = x[0]:re() + x[half]:re() + (x[0]:re() - x[half]:re()) * F.root(4, -1)
    end)
end

---@param problem Convolution
---@param r integer
---@return Formula
local function real_cyclic(problem, r)
    local sides = problem.lengths
    local n, rest = sides[1], arrays.with_first(sides, sides[1] // r)
    local points = arrays.points(rest)
    local is_packed = r % 2 == 0 and r > 2 and r <= spectral.LARGEST_RADIX and points > 1
        and not problem.minor
    local count = r // 2 + (is_packed and 0 or 1)
    local column = is_packed and F.compose(pack_ends(r), rdft(r)) or rdft(r)
    local synthesis = spectral.columns(r, F.adjoint(column), points)
    if r < n then
        synthesis = F.compose(synthesis, spectral.untwiddle(count, rest, n, function(k)
            return k
        end))
    end
    local rows = conv(rest, { complex = true })
    local middle = points > 1 and F.bank(count, rows)
        or F.product({ points = count, domain = "complex" })
    if is_packed then
        local doubled = arrays.with_first(sides, 2 * rest[1])
        local real_rows = conv(doubled, { minor = 2 * points >= SHORTEST_MINOR })
        local complex_rows = F.bank(count - 1, rows)
        real_rows = F.filtered(real_rows, arrays.divide(2 * points, 4))
        if points <= LONGEST_APART then
            synthesis = F.compose(synthesis, paired_rows(count, points))
            complex_rows = between(paired_rows(count - 1, points), complex_rows)
        else
            real_rows = between(F.compose(F.transpose(points, 2), F.as_real(points)), real_rows)
        end
        middle = F.direct_sum(real_rows, complex_rows)
    end
    return spectral.step(synthesis, middle, F.adjoint(synthesis), r)
end

---@param problem Convolution
---@param r integer
---@return Formula
function method.formula(problem, r)
    local sides, n = problem.lengths, problem.points
    if problem.complex then
        return spectral.split(sides, r, true, problem.negacyclic and 2 or 1, problem.negacyclic and 1 or 0)
    elseif is_right_angle(problem) then -- modulo z^(n/2) − i, which is one of two conjugate factors
        return between(paired_rows(1, n // 2), spectral.split({ n // 2 }, r, true, 4, -1))
    elseif problem.negacyclic then -- an odd length, so −z turns it into a cyclic one
        local signs = F.diagonal(n, function(j)
            return 1 - 2 * (j % 2)
        end)
        return between(signs, real_cyclic(problem, r))
    end
    return real_cyclic(problem, r)
end

return rules.method(method)
