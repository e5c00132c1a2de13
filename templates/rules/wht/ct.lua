-- Cooley and Tukey's split, with no twiddles. For n = r·m, with r the choice:
--
--     natural:  W(n) = (W(r) ⊗ I(m)) · (I(r) ⊗ W(m))
--     dyadic:   W(n) = (W(r) ⊗ I(m)) · (I(r) ⊗ W(m)) · transposition
--
-- The other two orders are as the dyadic one, with half of the r × m outputs mirrored.
local F = require("formula")
local binary = require("lib.binary")
local wht = require("problems.wht")

local rule = binary.splitting(32)

--- In sequency order, the odd rows run backwards.
---@param butterfly Formula
---@param m integer
---@return Formula
local function sequency_columns(butterfly, m)
    local n = butterfly.outputs * m
    local zigzag = F.fold(n, n, function(i)
        local row, column = i // m, i % m
        return row * m + F.if_less(row % 2, 1, column, m - 1 - column)
    end)
    return F.compose(zigzag, F.tensor(1, F.unrolled(butterfly), m))
end

--- In cal–sal order, the right half is upside down.
---@param butterfly Formula
---@param m integer
---@return Formula
local function calsal_columns(butterfly, m)
    local r, half = butterfly.outputs, m // 2
    local reversal = F.fold(r, r, function(i)
        return r - 1 - i
    end)
    return F.compose(
        F.tensor(1, F.transpose(2, r), half),
        F.direct_sum(F.tensor(1, butterfly, half), F.tensor(1, F.compose(reversal, butterfly), half)),
        F.tensor(1, F.transpose(r, 2), half)
    )
end

local COLUMNS = { sequency = sequency_columns, calsal = calsal_columns }

---@param problem WalshProblem
---@param r integer
---@return Formula
function rule.formula(problem, r)
    local m, mirrored = problem.length // r, COLUMNS[problem.order]
    local rows = F.tensor(r, wht(m, problem), 1)
    local columns = mirrored and mirrored(wht(r, problem), m) or F.tensor(1, wht(r, problem), m)
    if problem.absolute then
        return F.compose(rows, columns) -- its stages do not commute
    end
    return problem.order and F.compose(columns, rows, F.transpose(m, r)) or F.compose(columns, rows)
end

return rule
