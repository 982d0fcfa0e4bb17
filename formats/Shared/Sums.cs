namespace Arena.Formats;

/// <summary>How far from 1 the probabilities in a file may sum.</summary>
internal static class Sums
{
    /// <summary>A sum this near to 1 is off only by the arithmetic, and needs no warning.</summary>
    public const double ArithmeticError = 1e-9;

    /// <summary>Numbers that were rounded to four digits or more sum this near to 1, and are renormalised.</summary>
    public const double RoundingError = 1e-3;
}
