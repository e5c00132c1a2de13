-- The unscaled cosine or `sine` transform of a `type` from 1 to 4 along each axis, left to the planner.
-- An `ortho` one has its end points weighted so that it is a multiple of an orthogonal matrix.
--
-- Along one axis, a sine transform of type 2 to 4 is the cosine transform with one side reversed and
-- alternate signs on the other. So only type 1 has rules for sines.
local F = require("formula")

---@class CosineForm
---@field type 1|2|3|4
---@field sine boolean?
---@field ortho boolean?

---@class CosineProblem: Problem, CosineForm

---@param lengths integer[]
---@param form CosineForm
---@return Formula
return function(lengths, form)
    local is_reflected = form.sine and form.type > 1 and #lengths == 1
    local transform = F.solve(F.problem({
        kind = "dct",
        shape = lengths,
        from = "real",
        to = "real",
        type = form.type,
        sine = form.sine and not is_reflected,
        ortho = form.ortho,
    }))
    if not is_reflected then
        return transform
    end
    local n = lengths[1]
    local signs = F.diagonal(n, function(i)
        return 1 - 2 * (i % 2)
    end)
    local reversal = (form.type == 2 and F.scatter or F.gather)(n, n, function(i)
        return n - 1 - i
    end)
    return form.type == 2 and F.compose(reversal, transform, signs) or F.compose(signs, transform, reversal)
end
