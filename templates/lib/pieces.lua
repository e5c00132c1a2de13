-- Vectors that are made of pieces, one after another.
local F = require("formula")

---@alias Piece { [1]: integer, [2]: fun(i: Index): Index } a length, and a function of the index within it

local pieces = {}

---@param list Piece[]
---@return fun(i: Index): Index the function over all of them
function pieces.join(list)
    return function(i)
        local result, start = nil, 0
        for _, piece in ipairs(list) do
            if piece[1] > 0 then
                local own = piece[2](i - start)
                result, start = result and F.if_less(i, start, result, own) or own, start + piece[1]
            end
        end
        return result
    end
end

return pieces
