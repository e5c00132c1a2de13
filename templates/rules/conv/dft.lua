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
    return search.block and { split_length(problem) } or spectral.radices(split_length(problem))
end

--- The first half of a real vector as real parts, and the second as imaginary parts.
---@param points integer
---@return Formula
local function halves(points)
    return F.compose(F.as_complex(points // 2), F.transpose(2, points // 2))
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

---@param sides integer[]
---@param r integer
---@return Formula
local function real_cyclic(sides, r)
    local n, rest = sides[1], arrays.with_first(sides, sides[1] // r)
    local points = arrays.points(rest)
    local is_packed = r % 2 == 0 and r > 2 and r <= spectral.LARGEST_RADIX and points > 1
    local count = r // 2 + (is_packed and 0 or 1)
    local column = is_packed and F.unrolled(F.compose(pack_ends(r), rdft(r))) or rdft(r)
    local synthesis = F.compose(
        F.tensor(1, F.adjoint(column), points),
        spectral.untwiddle(count, rest, n, function(k)
            return k
        end)
    )
    local rows = conv(rest, { complex = true })
    local middle = points > 1 and F.bank(count, rows) or F.product({ points = count, domain = "complex" })
    if is_packed then
        local packed = F.adjoint(halves(2 * points))
        local real_rows = F.compose(halves(2 * points), conv(arrays.with_first(sides, 2 * rest[1]), {}), packed)
        real_rows = F.filtered(real_rows, F.compose(arrays.divide(2 * points, 4), packed))
        middle = F.direct_sum(real_rows, F.bank(count - 1, rows))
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
        return between(halves(n), spectral.split({ n // 2 }, r, true, 4, -1))
    elseif problem.negacyclic then -- an odd length, so −z turns it into a cyclic one
        local signs = F.diagonal(n, function(j)
            return 1 - 2 * (j % 2)
        end)
        return between(signs, real_cyclic(sides, r))
    end
    return real_cyclic(sides, r)
end

return rules.method(method)
