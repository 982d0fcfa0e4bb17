using Arena.Models;
using Arena.Toolkit;
using MathNet.Numerics.LinearAlgebra;

namespace Arena.Agents.Adaptive;

internal enum EquationSolver
{
    Iteration,
    PolicyIteration,
    Lp,
}

/// <summary>
/// The two direct ways to solve the data-driven equation of https://arxiv.org/abs/2412.17012. They allocate, and are
/// far slower than iteration.
/// </summary>
internal static class DirectSolvers
{
    /// <summary>Policy iteration takes a few rounds, but may cycle on an estimate that is not positive.</summary>
    private const int MaxRounds = 50;

    public static double[]? ByLinearProgram(PositiveProblem problem, LeastSquares estimate, ILinearSolver solver) =>
        new PositiveEquation(ModelOf(problem, estimate)).ByLinearProgram(solver);

    /// <summary>
    /// Alternates p = (I - (A + BK)')^-1 (s + K'r) with the greedy gain, from <paramref name="start"/>.
    /// </summary>
    public static double[] ByPolicyIteration(PositiveProblem problem, LeastSquares estimate, ReadOnlySpan<int> start)
    {
        var model = ModelOf(problem, estimate);
        var equation = new PositiveEquation(model);
        var gain = start.ToArray();
        double[] p = [];
        int[] evaluated = [];
        for (var round = 0; round < MaxRounds && !gain.SequenceEqual(evaluated); round++)
        {
            p = Evaluate(model, gain);
            evaluated = [.. gain];
            equation.P(equation.Q(p), gain);
        }

        return p;
    }

    /// <summary>The cost of a gain. Row i of its linear system is what one step does to a unit of state i.</summary>
    private static double[] Evaluate(PositiveModel model, int[] gain)
    {
        var problem = model.Problem;
        var system = Matrix<double>.Build.DenseIdentity(problem.StateCount);
        var costs = Vector<double>.Build.Dense(problem.StateCount);
        var input = new double[problem.InputCount];
        var next = new double[problem.StateCount];
        for (var i = 0; i < problem.StateCount; i++)
        {
            var unit = system.Row(i).ToArray();
            problem.ApplyGain(gain, unit, input);
            model.Advance(unit, input, next);
            costs[i] = problem.Cost(unit, input);
            system.SetRow(i, [.. unit.Zip(next, (one, flow) => one - flow)]);
        }

        return system.Solve(costs).ToArray();
    }

    private static PositiveModel ModelOf(PositiveProblem problem, LeastSquares estimate)
    {
        var n = problem.StateCount;
        SparseMatrix Columns(int first, int count) =>
            SparseMatrix.FromRows([
                .. Enumerable.Range(0, n).Select(i => estimate.Row(i).Slice(first, count).ToArray()),
            ]);
        return new(problem, Columns(0, n), Columns(n, problem.InputCount), new double[n]);
    }
}
