-- What the transforms of 2^L points share: the butterfly, and the bones of their rules.
local F = require("formula")

local binary = {}

binary.butterfly = F.block(2, function(x, y)
    y[0], y[1] = x[0] + x[1], x[0] - x[1]
end)

---@param n integer a power of two
---@return integer
function binary.log(n)
    return n > 1 and 1 + binary.log(n // 2) or 0
end

--- The rule for one point or two.
---@param butterfly_of (fun(problem: Problem): Formula)? if it is not the usual one
---@return table
function binary.small(butterfly_of)
    return {
        applies = function(problem)
            return problem.length ~= nil and problem.length <= 2, "it needs one length of 1 or 2"
        end,
        formula = function(problem)
            local butterfly = butterfly_of and butterfly_of(problem) or binary.butterfly
            return problem.length == 1 and F.identity(1) or butterfly
        end,
    }
end

--- A rule, all but its formula, whose choice is a radix that fits a block.
---@param largest integer that is worth trying
---@return table
function binary.splitting(largest)
    local rule = {}

    function rule.applies(problem)
        return problem.length ~= nil and problem.length > 2, "it needs one length with two factors above 1"
    end

    function rule.accepts(problem, radix)
        return math.type(radix) == "integer" and radix > 1 and radix < problem.length
            and problem.length % radix == 0
    end

    function rule.choices(problem, search)
        local n, radices = problem.length, {}
        local radix = (search.block or n <= 256) and 2 or 4
        while radix < n and radix <= (search.block and 4 or largest) do
            table.insert(radices, 1, radix)
            radix = 2 * radix
        end
        return radices
    end

    return rule
end

--- The rule for an array: each row, which may be an array itself, and then each column.
---@param solve fun(lengths: integer|integer[], like: Problem): Formula
---@return table
function binary.rowcol(solve)
    return {
        applies = function()
            return true
        end,
        worthwhile = function(problem)
            return problem.length == nil
        end,
        formula = function(problem)
            local rows, others = problem.lengths[1], { table.unpack(problem.lengths, 2) }
            local row = problem.length and F.identity(1) or solve(others, problem)
            return F.compose(F.tensor(1, solve(rows, problem), row.outputs), F.tensor(rows, row, 1))
        end,
    }
end

return binary
