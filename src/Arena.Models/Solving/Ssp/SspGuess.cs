namespace Arena.Models.Solving;

/// <summary>The textbook methods for an SSP, whose answers policy iteration then proves or improves.</summary>
internal static class SspGuess
{
    /// <summary>Values by unknown, and last a 0 for the goal; null if a linear program is too badly scaled.</summary>
    public static double[]? Of(SspEquation equation, SolveOptions options)
    {
        double[] Q(double[] values)
        {
            var q = new double[equation.ChoiceCount];
            for (var choice = 0; choice < q.Length; choice++)
            {
                q[choice] = equation.ValueOf(choice, values);
            }

            return q;
        }

        double[] V(double[] q)
        {
            var values = new double[equation.Size + 1];
            for (var unknown = 0; unknown < equation.Size; unknown++)
            {
                values[unknown] = double.PositiveInfinity;
                for (var choice = equation.FirstChoice[unknown]; choice < equation.FirstChoice[unknown + 1]; choice++)
                {
                    values[unknown] = Math.Min(values[unknown], q[choice]);
                }
            }

            return values;
        }

        var sweeps = Iteration.SweepsFor(equation.Targets.Length);
        return options.Method switch
        {
            SolveMethod.ValueIteration => Iteration.ToRest(new double[equation.Size + 1], v => V(Q(v)), sweeps),
            SolveMethod.QIteration => V(Iteration.ToRest(new double[equation.ChoiceCount], q => Q(V(q)), sweeps)),
            _ => ByLinearProgram(equation, options.RequiredSolver),
        };
    }

    /// <summary>Maximises the sum of v, subject to no value being above that of one of its choices.</summary>
    private static double[]? ByLinearProgram(SspEquation equation, ILinearSolver solver)
    {
        var entries = new List<(int, int, double)>();
        var bounds = new double[equation.ChoiceCount];
        for (var unknown = 0; unknown < equation.Size; unknown++)
        {
            for (var choice = equation.FirstChoice[unknown]; choice < equation.FirstChoice[unknown + 1]; choice++)
            {
                bounds[choice] = equation.Costs[choice] * equation.Repeats[choice];
                entries.Add((choice, unknown, 1));
                for (var k = equation.FirstOutcome[choice]; k < equation.FirstOutcome[choice + 1]; k++)
                {
                    if (equation.Targets[k] < equation.Size)
                    {
                        var probability = equation.Probabilities[k] * equation.Repeats[choice];
                        entries.Add((choice, equation.Targets[k], -probability));
                    }
                }
            }
        }

        var values = new double[equation.Size + 1];
        double[] objective = [.. Enumerable.Repeat(1.0, equation.Size)];
        var isSolved = equation.Size == 0 || solver.Maximize(
            objective, new(bounds.Length, equation.Size, entries), bounds, values.AsSpan(0, equation.Size))
            == LinearResult.Optimal;
        return isSolved ? values : null;
    }
}
