using Arena.Toolkit;
using Arena.Models;
using MathNet.Numerics.LinearAlgebra;

namespace Arena.Agents.Adaptive;

internal enum EquationSolver
{
    Iteration,
    PolicyIteration,
    Lp,
}

/// <summary>
/// The two direct ways to solve the data-driven equation. They allocate, and are far slower than iteration.
/// </summary>
internal static class DirectSolvers
{
    private const int MostRounds = 50;

    public static double[]? ByLinearProgram(PositiveProblem problem, LeastSquares estimate, ILinearSolver solver) =>
        new PositiveEquation(ModelOf(problem, estimate)).ByLinearProgram(solver);

    /// <summary>
    /// Alternates p = (I - (A + BK)')^-1 (s + K'r) with the greedy gain, from <paramref name="start"/>.
    /// </summary>
    public static double[] ByPolicyIteration(PositiveProblem problem, LeastSquares estimate, int[] start)
    {
        var (model, n) = (ModelOf(problem, estimate), problem.StateCount);
        var (equation, gain, p) = (new PositiveEquation(model), start.ToArray(), new double[n]);
        var (input, next, last) = (new double[problem.InputCount], new double[n], Array.Empty<int>());
        for (var round = 0; round < MostRounds && !gain.SequenceEqual(last); round++)
        {
            var (system, costs) = (Matrix<double>.Build.DenseIdentity(n), Vector<double>.Build.Dense(n));
            for (var i = 0; i < n; i++)
            {
                var unit = system.Row(i).ToArray();
                problem.ApplyGain(gain, unit, input);
                model.Advance(unit, input, next);
                costs[i] = problem.Cost(unit, input);
                system.SetRow(i, [.. unit.Zip(next, (one, flow) => one - flow)]);
            }

            (p, last) = (system.Solve(costs).ToArray(), [.. gain]);
            problem.ChooseGain(equation.Q(p).AsSpan(n), gain, next);
        }

        return p;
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
