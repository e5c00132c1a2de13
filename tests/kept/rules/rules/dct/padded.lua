-- Type 2 as the real part of a transform of twice the length; type 3 as its transpose.
local F = require("formula")
local dct = require("problems.dct")
local dft = require("problems.dft")

return require("own.asked")(function(problem)
    local is_its_type = problem.type == 2 or problem.type == 3 and problem.ortho
    return problem.length ~= nil and is_its_type and not problem.sine
end, function(problem)
    local n = problem.length
    if problem.type == 3 then
        return F.adjoint(dct({ n }, { type = 2, ortho = true }))
    end
    local padding = F.scatter(2 * n, n, function(i)
        return i
    end)
    local shifts = F.diagonal(n, function(k)
        local turn = F.root(4 * n, -k):conj()
        return F.if_less(k, 1, problem.ortho and F.sqrt(2) or 2, 2 * (turn:re() - turn:im() * F.root(4, 1)))
    end)
    return F.compose(F.real_part(n), shifts, F.adjoint(padding), dft(2 * n), padding, F.to_complex(n))
end)
