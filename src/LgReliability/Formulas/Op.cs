namespace LgReliability.Formulas;

/// <summary>What a <see cref="Term"/> or an <see cref="Instruction"/> does with its arguments a, b and c.</summary>
internal enum Op
{
    // What the machine runs.
    Add,
    Subtract,
    Multiply,

    /// <summary>ab + c.</summary>
    MultiplyAdd,

    /// <summary>ab − c.</summary>
    MultiplySubtract,

    /// <summary>c − ab.</summary>
    SubtractProduct,
    Negate,
    Reciprocal,
    Sqrt,
    Exp,
    ExpM1,
    Log,

    /// <summary>1 where a &lt; b, and 0 elsewhere.</summary>
    Less,
    LessOrEqual,

    /// <summary>b where a is 1, and c where it is 0.</summary>
    Select,

    /// <summary>Three results: <see cref="GammaFunction.Scaled"/> of a, and its two derivatives.</summary>
    ScaledLogGammaParts,

    /// <summary>Three results, those of <see cref="GammaTail{TLanes}"/>.</summary>
    GammaTailParts,

    /// <summary>One of the three results of a.</summary>
    Part,

    // Leaves.
    Constant,
    Input,

    // Functions that Jets writes out in the operations above.
    Log1P,
    Log1PMinusX,
    ExpM1MinusX,
    Log1MinusExp,
    LogSumExp,
    NormalLogSurvival,
    ScaledLogGamma,

    /// <summary>ln of a gamma tail over its kernel, for ln shape a and ln(x/shape) b: the upper tail where c is 1, else the lower.</summary>
    GammaTail,
}

/// <summary>What a term depends on, which decides how often it is computed.</summary>
[Flags]
internal enum Dependence
{
    None = 0,
    Coordinates = 1,
    Rows = 2,
    Both = Coordinates | Rows,

    /// <summary>A model without formulas, which no tape can hold.</summary>
    Opaque = 4,
}
