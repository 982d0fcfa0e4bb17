namespace Arena;

/// <summary>What a guarantee of the paper says of one estimate. Diagnostics store the number.</summary>
internal enum Verdict
{
    /// <summary>The premises are met and the inequality is true.</summary>
    Holds,

    /// <summary>The premises are met and the inequality is false.</summary>
    Violated,

    /// <summary>The premises are met, but the bound says nothing.</summary>
    Vacuous,

    /// <summary>The guarantee does not apply.</summary>
    PremiseNotMet,
}
