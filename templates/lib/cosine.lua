-- What the rules of the cosine transforms share.
local F = require("formula")

local cosine = {}

--- The even samples, and then the odd ones in reverse.
---@param n integer
---@return Formula
function cosine.there_and_back(n)
    return F.gather(n, n, function(j)
        return F.if_less(j, (n + 1) // 2, 2 * j, 2 * (n - j) - 1)
    end)
end

return cosine
