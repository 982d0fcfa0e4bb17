namespace Arena.Engine;

/// <summary>
/// Value iteration on an SSP's transitions with other costs. Beside each value it keeps the regret, in the SSP, of the
/// policy that has that value.
/// </summary>
/// <param name="oracle">The SSP.</param>
/// <param name="states">Those that an episode can reach.</param>
/// <param name="costs">The other cost of each pair.</param>
/// <param name="values">The value of each state when no step is left.</param>
/// <param name="regrets">The regret of each state when no step is left.</param>
internal sealed class ViewSweeps(SspOracle oracle, int[] states, double[] costs, double[] values, double[] regrets)
{
    /// <summary>Actions whose values differ by less than this share are equally good.</summary>
    private const double Tie = 1e-11;

    // The last entry is the goal's, and stays 0.
    private double[] values = [.. values, 0];
    private double[] nextValues = new double[values.Length + 1];
    private double[] nextRegrets = new double[values.Length + 1];

    public double[] Regrets { get; private set; } = [.. regrets, 0];

    /// <summary>Adds a step at the front, and returns the most that a value and a regret have moved.</summary>
    public (double Value, double Regret) Next()
    {
        var firstPair = oracle.Model.Problem.FirstPair;
        var moved = (Value: 0.0, Regret: 0.0);
        foreach (var state in states)
        {
            var best = Backup(firstPair[state]);
            for (var pair = firstPair[state] + 1; pair < firstPair[state + 1]; pair++)
            {
                var other = Backup(pair);
                if (Math.Abs(other.Value - best.Value) <= Tie * (Math.Abs(best.Value) + Math.Abs(costs[pair])))
                {
                    best = (Math.Min(best.Value, other.Value), Math.Max(best.Regret, other.Regret));
                }
                else if (other.Value < best.Value)
                {
                    best = other;
                }
            }

            nextValues[state] = best.Value;
            nextRegrets[state] = best.Regret;
            moved.Value = Math.Max(moved.Value, Math.Abs(best.Value - values[state]));
            moved.Regret = Math.Max(moved.Regret, Math.Abs(best.Regret - Regrets[state]));
        }

        (values, nextValues) = (nextValues, values);
        (Regrets, nextRegrets) = (nextRegrets, Regrets);
        return moved;
    }

    private (double Value, double Regret) Backup(int pair)
    {
        var model = oracle.Model;
        var value = costs[pair];
        var regret = oracle.Gaps[pair];
        for (var k = model.FirstOutcome[pair]; k < model.FirstOutcome[pair + 1]; k++)
        {
            value += model.Probabilities[k] * values[model.Successors[k]];
            regret += model.Probabilities[k] * Regrets[model.Successors[k]];
        }

        return (value, regret);
    }
}
