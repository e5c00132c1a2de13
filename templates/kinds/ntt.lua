-- The kernel of ntt(...): the DFT's own problem, over residues. F.root then gives the ring's roots.
local F = require("formula")
local matrices = require("matrices")
local dft = require("problems.dft")
local kernel = require("lib.kernel")

---@param n integer a power of two
---@param i Index
---@return Index
local function reversed(n, i)
    local sum = 0
    while n > 1 do
        n = n // 2
        sum, i = sum + i % 2 * n, i // 2
    end
    return sum
end

--- The inverse is the transform of the transposed matrix, conjugated, with its neighbours reversed.
---@param spec Spec
---@return Formula
return function(spec)
    local n = spec.points
    local factors = { dft(spec.inverse and matrices.transpose(spec.shape) or spec.shape) }
    if spec.negacyclic then
        local twist = F.diagonal(n, function(j)
            return F.root(2 * n, j)
        end)
        table.insert(factors, spec.inverse and 1 or 2, twist)
    end
    if spec.order == "bitrev" then
        local reversal = (spec.inverse and F.gather or F.scatter)(n, n, function(k)
            return reversed(n, k)
        end)
        table.insert(factors, spec.inverse and #factors + 1 or 1, reversal)
    end
    local transform = F.compose(table.unpack(factors))
    return kernel.around(spec, spec.inverse and F.conjugate(transform) or transform, n)
end
