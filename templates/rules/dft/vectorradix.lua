-- The vector-radix algorithm decimates all the axes at once, so that their twiddles merge into one
-- product. It is the matrix Cooley–Tukey step with a diagonal P, which is the choice: 2x2, 4x2x3.
---@unasked counts
local integers = require("integers")
local matrices = require("matrices")
local matrixct = require("rules.dft.matrixct")

local LARGEST_RADIX = 16
local MOST_SEARCHED_POINTS = 1024 -- above this it saves little, and its choices multiply

local rule = {}

--- The radix of an axis must divide its row of N.
---@param problem Problem
---@return integer[]
local function divisible_parts(problem)
    local parts = {}
    for axis, row in ipairs(problem.shape) do
        parts[axis] = 0
        for _, entry in ipairs(row) do
            parts[axis] = integers.gcd(parts[axis], entry)
        end
    end
    return parts
end

---@param problem Problem
---@return boolean, string
function rule.applies(problem)
    local has_radix = problem.lengths ~= nil or math.max(table.unpack(divisible_parts(problem))) > 1
    return has_radix and matrixct.applies(problem), "it needs an axis with a radix that is not the whole"
end

--- It saves arithmetic, but rows and columns fill vectors better.
---@param problem Problem
---@param search Search
---@return boolean
function rule.worthwhile(problem, search)
    local is_array = problem.lengths ~= nil and #problem.lengths == 2
    return search.goal ~= "speed" and is_array and problem.points <= MOST_SEARCHED_POINTS
end

---@param choice integer|string|nil
---@return integer[]
local function parse(choice)
    local radices = {}
    for word in (tostring(choice) .. "x"):gmatch("(.-)x") do
        radices[#radices + 1] = #word <= 10 and word:match("^%d+$") and tonumber(word) or 0
    end
    return radices
end

---@param problem Problem
---@param choice integer|string|nil
---@return boolean
function rule.accepts(problem, choice)
    local radices = parse(choice)
    local fits = #radices == #problem.shape and matrices.divide(radices, problem.shape) ~= nil
    return fits and matrices.determinant(radices) > 1 and matrices.determinant(radices) < problem.points
end

--- The largest radix up to r; for an axis that has none, its least prime factor.
---@param part integer
---@param r integer
---@return integer
local function radix_near(part, r)
    while part % r ~= 0 do
        r = r - 1
    end
    return r > 1 and r or integers.prime_factors(part)[1] or 1
end

---@param problem Problem
---@return string[]
function rule.choices(problem)
    local parts, choices, seen = divisible_parts(problem), {}, {}
    for r = 2, LARGEST_RADIX do
        local radices = {}
        for axis, part in ipairs(parts) do
            radices[axis] = radix_near(part, r)
        end
        -- Where every length is prime, the longest axis stays whole.
        if r == 2 and matrices.determinant(radices) == problem.points then
            local longest = 1
            for axis, radix in ipairs(radices) do
                longest = radix > radices[longest] and axis or longest
            end
            radices[longest] = 1
        end
        local choice = table.concat(radices, "x")
        if not seen[choice] and rule.accepts(problem, choice) then
            choices[#choices + 1] = choice
        end
        seen[choice] = true
    end
    return choices
end

---@param problem Problem
---@param choice integer|string
---@return Formula
function rule.formula(problem, choice)
    return matrixct.step(problem.shape, parse(choice))
end

return rule
