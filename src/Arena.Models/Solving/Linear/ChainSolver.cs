namespace Arena.Models.Solving;

/// <summary>Solves one chain, for any number of costs.</summary>
internal interface IChainSolver<T>
    where T : struct, IReal<T>
{
    /// <summary>
    /// The v for which v = c + Mv, with each row's residual within a share of its value; null if none was found.
    /// </summary>
    T[]? Solve(T[] costs, T[] guess, double accuracy);
}

/// <summary>Solves a chain exactly, by complete elimination.</summary>
internal sealed class ExactSolver(Chain<Rational> chain, double[] sizes) : IChainSolver<Rational>
{
    private readonly Elimination<Rational> elimination =
        new(chain, chain.EliminationOrder(sizes), sizes, DropRule.None);

    public Rational[]? Solve(Rational[] costs, Rational[] guess, double accuracy)
    {
        if (!elimination.IsStable)
        {
            return null;
        }

        var values = new Rational[costs.Length];
        elimination.Solve(costs, values);
        return values;
    }
}

/// <summary>
/// Solves a chain by iterative refinement: residuals are taken in double-doubles, and corrections are found in doubles.
/// </summary>
internal sealed class RefiningSolver : IChainSolver<DoubleDouble>
{
    /// <summary>Up to this many unknowns, complete elimination takes milliseconds whatever the chain.</summary>
    public const int MaxSizeWithoutDrops = 200;

    /// <summary>Each round gains about nine digits, and a guess may be wrong by three hundred.</summary>
    private const int MaxRounds = 48;

    /// <summary>A value whose residual passes this share of it may be wrong by any factor.</summary>
    private const double FarOff = 1e-3;

    /// <summary>No finer drop rule is tried if it could keep more entries than these, which take about 1 GB.</summary>
    private const long MaxEntries = 30_000_000;

    /// <summary>Each is tried when the one before leaves too poor a preconditioner.</summary>
    private static readonly DropRule[] DropRules = [new(3e-2, 6), new(1e-4, 25), new(1e-7, 120), new(1e-13, 1000)];

    private readonly Chain<DoubleDouble> chain;

    /// <summary>The units in which the unknowns of <see cref="scaled"/> are measured.</summary>
    private readonly double[] units;

    private readonly Chain<Plain> scaled;
    private readonly int[] order;
    private readonly double[] scaledSizes;
    private readonly int lastLevel;
    private Elimination<Plain> elimination;
    private int level;

    /// <param name="chain">The system.</param>
    /// <param name="sizes">About how large each unknown is; all positive.</param>
    /// <param name="isTrial">
    /// Whether the chain may well have no solution, so that no finer drop rule is worth trying.
    /// </param>
    public RefiningSolver(Chain<DoubleDouble> chain, double[] sizes, bool isTrial)
    {
        this.chain = chain;
        lastLevel = isTrial ? 0 : DropRules.Length - 1;

        // Measured in units of its own solution, any stable chain is stochastic.
        units = chain.IsStochastic ? Array.ConvertAll(sizes, _ => 1.0) : sizes;
        scaledSizes = [.. sizes.Select((size, row) => size / units[row])];
        scaled = Scale(chain, units);
        order = scaled.EliminationOrder(sizes);
        elimination = new(scaled, order, scaledSizes, chain.Size <= MaxSizeWithoutDrops ? DropRule.None : LevelsRule);
    }

    private DropRule LevelsRule => DropRules[level] with { KeepsExits = chain.IsDiscounted };

    public DoubleDouble[]? Solve(DoubleDouble[] costs, DoubleDouble[] guess, double accuracy)
    {
        // From 0, a complete elimination subtracts nothing, and so is accurate however rare the exits are.
        DoubleDouble[] values = elimination.IsComplete ? new DoubleDouble[guess.Length] : [.. guess];
        var residuals = new Plain[values.Length];
        for (var round = 0; round < MaxRounds && elimination.IsStable; round++)
        {
            var isSolved = true;
            for (var row = 0; row < values.Length; row++)
            {
                var residual = (costs[row] + chain.Drift(row, values)).Rounded;
                residuals[row] = residual / units[row];
                isSolved = isSolved && (Math.Abs(residual) <= Equation.ShareOf(values[row], accuracy)
                    || Math.Abs(residual) <= chain.Rounding(row, values));
            }

            if (isSolved)
            {
                return values;
            }

            if (Correct(residuals, values) is not { } corrections)
            {
                return null;
            }

            for (var row = 0; row < values.Length; row++)
            {
                var isZero = chain.First[row] == chain.First[row + 1] && costs[row].Sign == 0;
                values[row] = isZero ? 0 : values[row] + ((DoubleDouble)corrections[row].Rounded * units[row]);
            }
        }

        return null;
    }

    private static Chain<Plain> Scale(Chain<DoubleDouble> chain, double[] units)
    {
        var wideUnits = Array.ConvertAll(units, unit => (DoubleDouble)unit);
        var scaled = new Chain<Plain>(chain.Size, chain.IsStochastic);
        for (var row = 0; row < chain.Size; row++)
        {
            for (var k = chain.First[row]; k < chain.First[row + 1]; k++)
            {
                scaled.Add(chain.Targets[k], chain.Weights[k].Rounded * units[chain.Targets[k]] / units[row]);
            }

            scaled.EndRow(0, -chain.Drift(row, wideUnits).Rounded / units[row]);
        }

        return scaled;
    }

    private Plain[]? Correct(Plain[] residuals, DoubleDouble[] values)
    {
        while (elimination.IsStable && !elimination.IsComplete)
        {
            if (new Krylov(scaled, elimination, SizesOf(values, residuals)).Solve(residuals) is { } found)
            {
                return found;
            }

            if (level == lastLevel || (long)DropRules[level + 1].MaxEntries * chain.Size > MaxEntries)
            {
                return null;
            }

            level++;
            elimination = new(scaled, order, scaledSizes, LevelsRule);
        }

        if (!elimination.IsStable)
        {
            return null;
        }

        var corrections = new Plain[residuals.Length];
        elimination.Solve(residuals, corrections);
        return corrections;
    }

    /// <summary>
    /// About how large each unknown is, in its unit. Sweeps from 0 may leave a value hundreds of digits too small, so
    /// none is taken to be less than the largest residual of those that are far off.
    /// </summary>
    private double[] SizesOf(DoubleDouble[] values, Plain[] residuals)
    {
        var least = Equation.MinValue;
        for (var row = 0; row < values.Length; row++)
        {
            var residual = Math.Abs(residuals[row].Rounded) * units[row];
            if (residual > FarOff * Math.Abs(values[row].Rounded))
            {
                least = Math.Max(least, residual);
            }
        }

        return [.. values.Select((value, row) => Math.Max(Math.Abs(value.Rounded), least) / units[row])];
    }
}
