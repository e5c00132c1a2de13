-- Cooley and Tukey's decimation in time, for real samples. With n = r·m and r the choice, the r real
-- transforms of length m give only the frequencies k ≤ m/2. Each of those has one butterfly, whose outputs
-- X(k + m·q) beyond n/2 are the conjugates of those that the missing butterflies would give. The one for
-- k = 0 is real.
local F = require("formula")
local complex = require("rules.dft.ct")
local packed = require("rules.rdft.packed")
local dft = require("problems.dft")
local rdft = require("problems.rdft")

local rule = { applies = complex.applies, accepts = complex.accepts, choices = complex.choices }

---@param problem RealProblem
---@param search Search
---@return boolean
function rule.worthwhile(problem, search)
    return not search.block and not packed.displaces_ct(problem, search)
end

---@param problem RealProblem
---@param r integer
---@return Formula
function rule.formula(problem, r)
    local n = problem.length
    local m = n // r
    local columns, real_outputs, upright = m // 2, r // 2 + 1, (r + 1) // 2

    local twiddles = F.diagonal(r * columns, function(i)
        return F.root(n, (i // columns) * (i % columns + 1))
    end)
    local signs = F.scale_imaginary(r * columns, function(i)
        return F.if_less(i // columns, upright, 1, -1)
    end)
    local butterflies = F.direct_sum(
        F.compose(rdft(r), F.real_part(r)),
        F.compose(signs, F.tensor(1, dft(r), columns), twiddles, F.transpose(columns, r))
    )
    local places = F.fold(problem.outputs, butterflies.outputs, function(i)
        local q, k = (i - real_outputs) // columns, (i - real_outputs) % columns + 1
        return F.if_less(i, real_outputs, m * i, F.if_less(q, upright, k + m * q, n - k - m * q))
    end)
    return F.compose(places, butterflies, F.tensor(1, rdft(m), r))
end

return rule
