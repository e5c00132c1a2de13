-- The windows. Each is periodic: its function gives sample i of n, from a symmetric window of n + 1 points.
local F = require("formula")
local series = require("lib.series")

---@class Window
---@field sample fun(i: Index, n: integer, parameter: number?): Number
---@field parameter string? what the number in parentheses means, if there is one
---@field least string? its range, written as messages show it
---@field most string?
---@field usual string? an example

---@type table<string, Window>
local windows = {}

--- Samples from the nearer end.
---@param i Index
---@param n integer
---@return Index
local function depth(i, n)
    return F.if_less(2 * i, n, i, n - i)
end

--- From 0 in the middle to 1 at the ends.
---@param i Index
---@param n integer
---@return Number
local function radius(i, n)
    return (n - 2 * depth(i, n)) / n
end

--- 1 − radius²
---@param i Index
---@param n integer
---@return Number
local function parabola(i, n)
    return i * (n - i) * (F.number(4) / (n * n))
end

--- sin(π i / n)
---@param i Index
---@param n integer
---@return Number
local function sine(i, n)
    return F.root(2 * n, -i):im()
end

---@param ... number the weights of cos 0, −cos θ, cos 2θ, ...
---@return Window
local function cosines(...)
    local weights = { ... }
    local function sample(i, n)
        local sum = 0
        for k, weight in ipairs(weights) do
            sum = sum + F.root(n, (k - 1) * i):re() * (k % 2 == 1 and weight or -weight)
        end
        return sum
    end
    return { sample = sample }
end

windows.boxcar = cosines(1)
windows.hann = cosines(0.5, 0.5)
windows.hamming = cosines(0.54, 0.46)
windows.blackman = cosines(0.42, 0.5, 0.08)
windows.exactblackman = cosines(7938 / 18608, 9240 / 18608, 1430 / 18608)
windows.blackmanharris = cosines(0.35875, 0.48829, 0.14128, 0.01168)
windows.blackmanharris62 = cosines(0.44959, 0.49364, 0.05677)
windows.blackmanharris71 = cosines(0.42323, 0.49755, 0.07922)
windows.blackmanharris74 = cosines(0.40217, 0.49703, 0.09892, 0.00188)
windows.kaiserbessel69 = cosines(0.40243, 0.49804, 0.09831, 0.00122)
windows.nuttall = cosines(0.3635819, 0.4891775, 0.1365995, 0.0106411)
windows.flattop = cosines(0.21557895, 0.41663158, 0.277263158, 0.083578947, 0.006947368)
windows.parabolic = { sample = parabola }

windows.bartlett = {}
function windows.bartlett.sample(i, n)
    return 2 * depth(i, n) / n
end

windows.triang = {}
function windows.triang.sample(i, n)
    return (2 * depth(i, n) + 2 - n % 2) / (n + 2 - n % 2)
end

windows.parzen = {}
function windows.parzen.sample(i, n)
    local distance = n - 2 * depth(i, n)
    local r = distance / (n + 1)
    return F.if_less(n, 2 * distance, 2 * (1 - r) * (1 - r) * (1 - r), 1 - 6 * r * r * (1 - r))
end

windows.bohman = {}
function windows.bohman.sample(i, n)
    local turn = F.root(n, -depth(i, n))
    return turn:im() / math.pi - (1 - radius(i, n)) * turn:re()
end

windows.riemann = {}
function windows.riemann.sample(i, n)
    local sinc = F.root(n, -depth(i, n)):im() / (math.pi * radius(i, n))
    return F.if_less(2 * depth(i, n), n, sinc, 1)
end

windows.cospower = { parameter = "the power", least = "1e-6", most = "1000", usual = "3" }
function windows.cospower.sample(i, n, power)
    return F.if_less(i, 1, 0, F.exp(F.log(sine(i, n)) * power))
end

windows.tukey = { parameter = "the tapered share", least = "0", most = "1", usual = "0.25" }
function windows.tukey.sample(i, n, share)
    local taper = F.number(share) * n / 2
    local width = math.ceil(share * n / 2)
    return width == 0 and 1 or F.if_less(depth(i, n), width, (1 - series.cos_pi(depth(i, n) / taper)) / 2, 1)
end

windows.poisson = { parameter = "the decay", least = "0", most = "1e6", usual = "3" }
function windows.poisson.sample(i, n, decay)
    return F.exp(radius(i, n) * -decay)
end

windows.hannpoisson = { parameter = "the decay", least = "0", most = "1e6", usual = "0.5" }
function windows.hannpoisson.sample(i, n, decay)
    return windows.hann.sample(i, n) * windows.poisson.sample(i, n, decay)
end

windows.cauchy = { parameter = "the narrowness", least = "0", most = "1e6", usual = "4" }
function windows.cauchy.sample(i, n, narrowness)
    local x = radius(i, n) * narrowness
    return 1 / (1 + x * x)
end

windows.gaussian = { parameter = "the deviation in samples", least = "1e-3", most = "1e12", usual = "50" }
function windows.gaussian.sample(i, n, deviation)
    local x = F.number(n - 2 * i) / deviation
    return F.exp(x * x / -8)
end

windows.kaiser = { parameter = "beta", least = "0", most = "600", usual = "8.6" }
function windows.kaiser.sample(i, n, beta)
    return F.polynomial(series.normalized(series.bessel(beta, series.bessel_length(beta))), parabola(i, n))
end

--- The ratio 10^decades, its inverse hyperbolic cosine, and the terms that the Bessel functions of that need.
---@param decades Number
---@return Number, Number, integer
local function ripple(decades)
    local ratio = F.exp(F.log(10) * decades)
    local angle = F.log(ratio + F.sqrt(ratio * ratio - 1))
    return ratio, angle, series.bessel_length(angle:approximate())
end

-- The inverse DFT of Chebyshev's polynomial has a closed form. With 1 at the ends and a = tanh²(angle/n), it
-- is n·a·₂F₁(1 − i, 1 − n + i; 2; a). The k-th factor there, (i − k)(n − i − k), is linear in the parabola.
windows.chebwin = { parameter = "the attenuation in dB", least = "1", most = "300", usual = "100" }
function windows.chebwin.sample(i, n, decibels)
    local _, angle, count = ripple(F.number(decibels) / 20)
    local growth = F.exp(2 * angle / n)
    local a = (growth - 1) * (growth - 1) / ((growth + 1) * (growth + 1))
    local terms = { F.number(1) }
    for k = math.min(count, n // 2) - 1, 1, -1 do
        local slope, offset = a * (n * n) / (4 * k * (k + 1)), a * (k - n) / (k + 1)
        for j = #terms + 1, 1, -1 do
            terms[j] = (terms[j] or 0) * offset + (terms[j - 1] or 0) * slope + (j == 1 and 1 or 0)
        end
    end
    local polynomial = F.list(terms)
    local middle = n * a * F.polynomial(polynomial, parabola(n // 2, n))
    local peak = middle:approximate() > 1 and middle or 1
    return F.if_less(i, 1, 1 / peak, F.polynomial(polynomial, parabola(i, n)) * (n * a / peak))
end

-- The continuous window, whose spectrum is (sinh C cos y + cosh C · y/C · sin y) / ω² with y² = ω² − C².
-- It is a multiple of Kaiser's, plus a function that is zero at the ends and whose second derivative is a
-- sum of Bessel functions; that fixes each of its terms from the one before.
windows.barcilontemes = { parameter = "alpha", least = "0.1", most = "15", usual = "3" }
function windows.barcilontemes.sample(i, n, alpha)
    local cosh, angle, count = ripple(alpha)
    local sinh = F.sqrt(cosh * cosh - 1)
    local bessel, terms = series.bessel(angle, count), { F.number(0), -sinh / 4 }
    for k = 1, count - 2 do
        local curvature = bessel[k] * angle * (cosh / 2 - sinh * angle / (4 * k))
        terms[k + 2] = (terms[k + 1] * (k * (4 * k - 2)) + curvature) / (4 * k * (k + 1))
    end
    for k = 1, count do
        terms[k] = terms[k] + bessel[k] * cosh / (2 * angle)
    end
    return F.polynomial(series.normalized(terms), parabola(i, n))
end

return windows
