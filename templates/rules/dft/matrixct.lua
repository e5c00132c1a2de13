-- Mersereau and Speake's Cooley–Tukey step for any factorization N = P·Q. With n = P·q + p and
-- k = Qᵀ·m + l,
--
--     X(k) = Σ_p exp(−2πi mᵀP⁻¹p) · exp(−2πi lᵀN⁻¹p) · Σ_q exp(−2πi lᵀQ⁻¹q) · x(n)
--
-- The choice is P, by rows: 2_2/1_-1 is [[2,2],[1,-1]].
---@unasked never
local F = require("formula")
local integers = require("integers")
local matrices = require("matrices")
local dft = require("problems.dft")
local lattice = require("lib.lattice")

local LARGEST_RADIX = 16

local rule = {}

---@param problem Problem
---@return boolean, string
function rule.applies(problem)
    return problem.points > 1 and not integers.is_prime(problem.points),
        "it needs a number of points with two factors above 1"
end

---@return boolean
function rule.worthwhile()
    return false
end

---@param choice integer|string|nil
---@param rank integer
---@return Matrix?
local function parse(choice, rank)
    local P = {}
    for words in (tostring(choice) .. "/"):gmatch("(.-)/") do
        local row = {}
        for word in (words .. "_"):gmatch("(.-)_") do
            if not word:match("^%-?%d+$") or #word > 17 then
                return nil
            end
            row[#row + 1] = tonumber(word)
        end
        if #row ~= rank then
            return nil
        end
        P[#P + 1] = row
    end
    return #P == rank and P or nil
end

---@param P Matrix
---@return string
local function spell(P)
    local rows = {}
    for i, row in ipairs(P) do
        rows[i] = table.concat(row, "_")
    end
    return table.concat(rows, "/")
end

---@param problem Problem
---@param choice integer|string|nil
---@return boolean
function rule.accepts(problem, choice)
    local P = parse(choice, #problem.shape)
    local butterfly = P and matrices.divide(P, problem.shape) and math.abs(matrices.determinant(P))
    return butterfly ~= nil and butterfly > 1 and butterfly < problem.points
end

--- For each radix r, the lattice that decimates by r in every direction that it can, and one that does so
--- in a single direction.
---@param problem Problem
---@return string[]
function rule.choices(problem)
    local N, choices, seen = problem.shape, {}, {}
    local D, U = matrices.smith(N)
    for _, row in ipairs(U) do
        row[#row] = 0 -- the other columns span all but the longest cycle
    end
    for _, r in ipairs(integers.divisors(D[#D])) do
        if r <= LARGEST_RADIX or integers.is_prime(r) then
            for _, choice in ipairs({ spell(matrices.hermite(N, r)), spell(matrices.hermite(U, r)) }) do
                if not seen[choice] and rule.accepts(problem, choice) then
                    choices[#choices + 1], seen[choice] = choice, true
                end
            end
        end
    end
    return choices
end

---@param N Matrix
---@param P Matrix
---@return Formula
function rule.step(N, P)
    local Q = matrices.divide(P, N)
    local P_transposed, Q_transposed = matrices.transpose(P), matrices.transpose(Q)
    local I_P, I_Q = lattice.box(P), lattice.box(Q)
    local J_P, J_Q = lattice.box(P_transposed), lattice.box(Q_transposed)
    local butterfly, part = dft(P), dft(Q)
    local twiddles = F.diagonal(butterfly.inputs * part.inputs, function(i)
        local l, coset = lattice.digits(J_Q, i)
        return lattice.root(N, l, (lattice.digits(I_P, coset)))
    end)
    return F.compose(
        lattice.frequencies(N, { sides = J_P, steps = Q_transposed }, { sides = J_Q }),
        F.tensor(1, butterfly, part.outputs),
        twiddles,
        F.tensor(butterfly.inputs, part, 1),
        lattice.samples(N, { sides = I_P }, { sides = I_Q, steps = P })
    )
end

---@param problem Problem
---@param choice integer|string
---@return Formula
function rule.formula(problem, choice)
    return rule.step(problem.shape, parse(choice, #problem.shape))
end

return rule
