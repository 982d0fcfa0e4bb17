namespace Arena;

/// <summary>Solves linear programs. The host loads the plugin behind it on the first call.</summary>
public interface ILinearSolver
{
    /// <summary>
    /// Maximises objective'x subject to constraints x &lt;= bounds and x &gt;= 0. It writes x to
    /// <paramref name="solution"/> when the result is <see cref="LinearResult.Optimal"/>.
    /// </summary>
    LinearResult Maximize(
        ReadOnlySpan<double> objective, SparseMatrix constraints, ReadOnlySpan<double> bounds, Span<double> solution);
}

/// <summary>How a linear program ended.</summary>
public enum LinearResult
{
    /// <summary>A maximum was found.</summary>
    Optimal,

    /// <summary>The objective grows without bound.</summary>
    Unbounded,

    /// <summary>No x meets the constraints.</summary>
    Infeasible,

    /// <summary>The solver gave up, as it may on a badly scaled program.</summary>
    Failed,
}
