--- A rule that is weighed only where the spec names it.
---@param applies fun(problem: Problem): boolean
---@param formula fun(problem: Problem, choice: integer|string|nil): Formula
---@return table
return function(applies, formula)
    local function worthwhile(_, search)
        assert(search.asked == false and type(search.block) == "boolean")
        assert(search.goal == "speed" or search.goal == "flops" or search.goal == "mults")
        return false
    end
    return { applies = applies, formula = formula, worthwhile = worthwhile }
end
