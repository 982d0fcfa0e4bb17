namespace Arena.Agents.Scout;

/// <summary>
/// Value iteration on the mean of the belief, by the equation of Bencherki and Rantzer,
/// https://arxiv.org/abs/2412.17012. It is held to what is known: the true p is at least s, and finite.
/// </summary>
internal sealed class Planner(PositiveProblem problem, Layout layout)
{
    /// <summary>Bounds the work of a plan. The next plan carries on from where this one stops.</summary>
    private const int MaxSweeps = 100;

    /// <summary>Planning ends when p moves by less than this share of its sum, far less than its error.</summary>
    private const double Tolerance = 1e-4;

    /// <summary>p is capped at this many times the greatest cost, which keeps an unstable fit finite.</summary>
    private const double MaxValueInCosts = 1e3;

    private readonly double maxValue = MaxValueInCosts * problem.StateCosts.Concat(problem.InputCosts).Max();
    private readonly double[] next = new double[problem.StateCount];
    private readonly double[] q = new double[layout.EntryCount];

    /// <summary>The cost to go of a unit of each state.</summary>
    public double[] P { get; } = [.. problem.StateCosts];

    /// <summary>Each block's greedy choice: 0 for no input, or j for its j-th input.</summary>
    public int[] Gain { get; } = new int[problem.StateCount];

    /// <summary>How much more a unit of flow costs under a choice than under the greedy one.</summary>
    public double Gap(int block, int choice) => Q(block, choice) - Q(block, Gain[block]);

    public void Plan(PlantModel model)
    {
        for (var sweep = 0; sweep < MaxSweeps; sweep++)
        {
            Array.Clear(q);
            problem.StateCosts.CopyTo(q);
            for (var i = 0; i < P.Length; i++)
            {
                AddRow(P[i], model.Rows[i].Shortlist.Entries, model.Rows[i].Posterior.Means);
            }

            q.AsSpan(0, next.Length).CopyTo(next);
            for (var block = 0; block < P.Length; block++)
            {
                if (layout.ChoiceCount(block) > 0)
                {
                    ChooseGreedily(block);
                }
            }

            var move = 0.0;
            var total = 0.0;
            for (var i = 0; i < P.Length; i++)
            {
                var value = Math.Clamp(next[i], problem.StateCosts[i], maxValue);
                move += Math.Abs(value - P[i]);
                total += value;
                P[i] = value;
            }

            if (move <= Tolerance * total)
            {
                break;
            }
        }
    }

    private void AddRow(double value, ReadOnlySpan<int> entries, double[] means)
    {
        for (var slot = 0; slot < entries.Length; slot++)
        {
            q[entries[slot]] += value * means[slot];
        }
    }

    /// <summary>Takes a block's cheapest choice, and charges it to the states that make up the block's limit.</summary>
    private void ChooseGreedily(int block)
    {
        var best = 0;
        for (var choice = 1; choice < layout.ChoiceCount(block); choice++)
        {
            best = Q(block, choice) < Q(block, best) ? choice : best;
        }

        Gain[block] = best;
        var states = problem.Limits.Columns(block);
        var shares = problem.Limits.Values(block);
        for (var k = 0; k < states.Length; k++)
        {
            next[states[k]] += shares[k] * Q(block, best);
        }
    }

    private double Q(int block, int choice)
    {
        var price = choice == 0 ? 0 : problem.InputCosts[layout.Input(block, choice)];
        return price + q[layout.Entry(block, choice)];
    }
}
