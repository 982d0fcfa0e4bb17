using Arena.Models;

namespace Arena.Agents.Adaptive;

/// <summary>
/// The data-driven equation of https://arxiv.org/abs/2412.17012: the algebraic equation with the estimate in place of
/// [A B]. An estimate may have no solution, and then the last good gain is kept.
/// </summary>
internal sealed class DataDrivenEquation(
    PositiveProblem problem, Estimate estimate, AdaptiveOptions options, ILinearSolver linearSolver)
{
    /// <summary>Iteration goes on for as long as each round of this many sweeps has shrunk the moves.</summary>
    private const int SweepsPerRound = 100;

    /// <summary>A round must shrink the moves to this share, which bounds the work of a step.</summary>
    private const double SlowestShrinking = 0.9;

    /// <summary>Once p moves by less than this share of every block's lead, the gain is taken as settled.</summary>
    private const double SettledShare = 1e-3;

    /// <summary>Tied choices have no lead, so iteration also ends at a move of this many units of cost.</summary>
    private const double MinMove = 1e-9;

    /// <summary>A move of this many units of cost in one sweep means that the estimate is unstable.</summary>
    private const double DivergentMove = 1e9;

    /// <summary>A sweep may move a solution by this share of its sum, which allows for a solver's error.</summary>
    private const double MaxResidual = 1e-6;

    /// <summary>Keeps the unit positive when nothing costs anything.</summary>
    private const double MinUnit = 1e-100;

    /// <summary>An input has been tried once the data leave it less than this share of its first variance.</summary>
    private const double TriedShare = 0.01;

    private readonly double unit = Math.Max(problem.StateCosts.Concat(problem.InputCosts).Max(), MinUnit);
    private readonly int[] gain = FirstGain(problem, options.Gain);

    /// <summary>The blocks that still have the choice that the options gave them.</summary>
    private readonly List<int> heldBlocks = [.. Enumerable.Range(0, options.Gain.Count)];

    /// <summary>The last good gain; at first that of the options, or K = 0.</summary>
    public ReadOnlySpan<int> Gain => gain;

    /// <summary>How often no solution was found, so that the gain was kept.</summary>
    public long Divergences { get; private set; }

    public void Solve()
    {
        var isSolved = options.Solver switch
        {
            EquationSolver.Iteration => TryIterate(),
            EquationSolver.Lp => TryConfirm(new PositiveEquation(estimate.ToModel()).ByLinearProgram(linearSolver)),
            _ => TryConfirm(PolicyIteration.Solve(estimate.ToModel(), gain)),
        };
        if (!isSolved)
        {
            Divergences++;
            return;
        }

        estimate.Gain.CopyTo(gain);
        if (heldBlocks.Count > 0)
        {
            heldBlocks.RemoveAll(HasTriedAllInputs);
            heldBlocks.ForEach(block => gain[block] = options.Gain[block]);
        }
    }

    private static int[] FirstGain(PositiveProblem problem, IReadOnlyList<int> given)
    {
        if (given.Count > 0 && given.Count != problem.StateCount)
        {
            throw new InputException(
                $"the option gain has {given.Count} entries, but the plant has {problem.StateCount} blocks");
        }

        foreach (var (block, choice) in given.Index())
        {
            var inputs = problem.FirstInput[block + 1] - problem.FirstInput[block];
            if (choice > inputs)
            {
                throw new InputException(
                    $"entry {block + 1} of the option gain is {choice}, but must be 0 to {inputs}");
            }
        }

        return given.Count > 0 ? [.. given] : new int[problem.StateCount];
    }

    /// <summary>Iterates from the last p. If that does not settle, the next step carries on from there.</summary>
    private bool TryIterate()
    {
        var moveBefore = double.PositiveInfinity;
        for (var count = 0; ; count++)
        {
            var move = estimate.Sweep();
            if (!(move < DivergentMove * unit))
            {
                estimate.P.Clear();
                return false;
            }

            if (move < SettledShare * estimate.Lead || move < MinMove * unit)
            {
                return true;
            }

            if (count % SweepsPerRound == 0)
            {
                if (move > SlowestShrinking * moveBefore)
                {
                    return false;
                }

                moveBefore = move;
            }
        }
    }

    /// <summary>
    /// An estimate can have negative entries, and what a direct method returns may then be no solution. One sweep shows
    /// that.
    /// </summary>
    private bool TryConfirm(double[]? solution)
    {
        if (solution is null || !solution.All(value => value >= 0))
        {
            return false;
        }

        solution.CopyTo(estimate.P);
        return estimate.Sweep() <= MaxResidual * solution.Sum();
    }

    private bool HasTriedAllInputs(int block) => Enumerable
        .Range(problem.FirstInput[block], problem.FirstInput[block + 1] - problem.FirstInput[block])
        .All(input => estimate.VarianceOf(input) < TriedShare / options.FirstCorrelation);
}
