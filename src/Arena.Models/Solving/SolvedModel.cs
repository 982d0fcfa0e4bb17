namespace Arena.Models.Solving;

/// <summary>A solved model of either kind, with all that a tournament's oracle needs.</summary>
internal abstract class SolvedModel
{
    /// <summary>The relative error of a number in a file, once it is a double.</summary>
    protected const double DataRounding = 1.12e-16;

    /// <summary>Covers the rounding of sums over a pair's outcomes, over the start, and of the result.</summary>
    protected const double MinError = 1e-11;

    /// <summary>A gap below this share of the two choices' own costs is rounding in the data: they are tied.</summary>
    protected const double Tie = 1e-11;

    /// <summary>V* by state, or p.</summary>
    public abstract double[] Values { get; }

    /// <summary>An optimal action by state, or an optimal gain.</summary>
    public abstract int[] Policy { get; }

    /// <summary>The relative error of the finite values; infinite if none could be proved.</summary>
    public abstract double ErrorBound { get; }

    /// <summary>The error of the values, and so of the gaps, as a share of a typical step's cost.</summary>
    public abstract double GapError { get; }

    /// <summary>What each choice costs more than the best, from the values in their full precision.</summary>
    public abstract double[] Gaps();

    /// <summary>A value that overflows must not pass for an infinite one.</summary>
    protected static void RequireFinite(Optimum optimum)
    {
        if (!Array.TrueForAll(optimum.Values, value => double.IsFinite(value.Rounded)))
        {
            throw new InputException(
                "a value is finite, but larger than 1e308, the largest number that Arena can hold.");
        }
    }
}
