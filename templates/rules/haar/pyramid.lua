-- The finest levels first. With n = m·w and w the choice, each run of w samples has a transform of its own.
-- The m sums go on to the coarser levels; the differences are finished, and only need sorting by level.
local F = require("formula")
local binary = require("lib.binary")
local haar = require("problems.haar")

local rule = binary.splitting(16)

---@param problem HaarProblem
---@param w integer
---@return Formula
function rule.formula(problem, w)
    local n = problem.length
    local m = n // w
    local weigh = problem.rationalized and F.reweigh or F.diagonal
    local gains = weigh(w, function(i)
        return F.if_less(i, 1, 1, problem.rationalized and m or F.sqrt(m))
    end)
    local by_level = F.fold(n, n, function(i)
        local run, k = i // w, i % w
        local place = run
        for level = 0, binary.log(w) - 1 do
            local width = 1 << level
            place = F.if_less(k, width, place, (m + run) * width + k - width)
        end
        return place
    end)
    local runs = F.tensor(m, F.unrolled(F.compose(gains, haar(w, problem))), 1)
    return F.compose(F.direct_sum(haar(m, problem), F.identity(n - m)), by_level, runs)
end

return rule
