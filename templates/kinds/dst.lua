-- The kernels of dst1(...) to dst4(...).
return require("kinds.dct")
