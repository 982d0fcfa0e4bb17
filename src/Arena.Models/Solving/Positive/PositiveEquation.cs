using Arena.Models.Solving;

namespace Arena.Models;

/// <summary>
/// The algebraic equation of Bencherki and Rantzer, https://arxiv.org/abs/2412.17012, in its two halves:
/// q = [s; r] + [A B]'p, and p = q_x + sum_i min(q_ui, 0) E_i. <c>P(Q(p))</c> is one sweep of value iteration.
/// </summary>
/// <remarks>
/// The model may be an estimate that is not positive; for a true one, <see cref="Solver"/> gives a certified solution.
/// An instance serves one thread at a time.
/// </remarks>
public sealed class PositiveEquation
{
    private readonly PositiveProblem problem;
    private readonly PositiveBackup backup;

    /// <summary>The equation of a model.</summary>
    public PositiveEquation(PositiveModel model)
    {
        ArgumentNullException.ThrowIfNull(model);
        problem = model.Problem;
        backup = new(problem);
        Columns = new(model);
    }

    internal ModelColumns Columns { get; }

    /// <summary>q = [s; r] + [A B]'p: an entry for each state, and then for each input.</summary>
    public double[] Q(ReadOnlySpan<double> p)
    {
        var n = problem.StateCount;
        ArgumentOutOfRangeException.ThrowIfNotEqual(p.Length, n);
        var q = new double[n + problem.InputCount];
        for (var i = 0; i < n; i++)
        {
            q[i] = problem.StateCosts[i] + Columns.States.Dot(i, p);
        }

        for (var j = 0; j < problem.InputCount; j++)
        {
            q[n + j] = problem.InputCosts[j] + Columns.Inputs.Dot(j, p);
        }

        return q;
    }

    /// <summary>p = [I K']q, for the gain K that is greedy for q.</summary>
    public double[] P(ReadOnlySpan<double> q) => P(q, new int[problem.StateCount]);

    /// <summary>p = [I K']q, for the gain K that is greedy for q, which it writes to <paramref name="gain"/>.</summary>
    public double[] P(ReadOnlySpan<double> q, Span<int> gain)
    {
        ArgumentOutOfRangeException.ThrowIfNotEqual(q.Length, problem.StateCount + problem.InputCount);
        ArgumentOutOfRangeException.ThrowIfNotEqual(gain.Length, problem.StateCount);
        var p = new double[problem.StateCount];
        backup.Greedy(q, gain, p);
        return p;
    }

    /// <summary>
    /// Maximises 1'p over p, z &gt;= 0 with p &lt;= s + A'p - E'z and z_i &gt;= -(r_ij + B_ij'p). Returns null if there
    /// is no maximum. With negative entries in the model, p need not solve the equation.
    /// </summary>
    public double[]? ByLinearProgram(ILinearSolver solver)
    {
        ArgumentNullException.ThrowIfNull(solver);
        var n = problem.StateCount;
        IEnumerable<(int, int, double)> entries =
        [
            .. SparseMatrix.Identity(n).Entries,
            .. Columns.States.Entries.Select(e => (e.Row, e.Column, -e.Value)),
            .. Columns.Limits.Entries.Select(e => (e.Row, n + e.Column, e.Value)),
            .. Columns.Inputs.Entries.Select(e => (n + e.Row, e.Column, -e.Value)),
            .. from block in Enumerable.Range(0, n)
            from j in Enumerable.Range(
                problem.FirstInput[block],
                problem.FirstInput[block + 1] - problem.FirstInput[block]
            )
            select (n + j, n + block, -1.0),
        ];
        var solution = new double[2 * n];
        var result = solver.Maximize(
            [.. solution.Select((_, k) => k < n ? 1.0 : 0)],
            new(n + problem.InputCount, 2 * n, entries),
            [.. problem.StateCosts, .. problem.InputCosts],
            solution
        );
        return result == LinearResult.Optimal ? solution[..n] : null;
    }

    /// <summary>The answer of a textbook method. An unbounded program says nothing, and gives 0.</summary>
    internal double[] Approximate(SolveOptions options)
    {
        var zero = new double[problem.StateCount];
        var sweeps = Iteration.SweepsFor(Columns.EntryCount);
        return options.Method switch
        {
            SolveMethod.ValueIteration => Iteration.ToRest(zero, p => P(Q(p)), sweeps),
            SolveMethod.QIteration => P(Iteration.ToRest(Q(zero), q => Q(P(q)), sweeps)),
            _ => ByLinearProgram(options.RequiredSolver) ?? zero,
        };
    }
}
