namespace Arena.Agents.Published;

/// <summary>
/// Draws from a Dirichlet posterior at a cost that does not grow with the number of states. Each seen outcome gets a
/// gamma weight. The prior's own gamma weight is broken into sticks that go to uniform states, as in Sethuraman (1994),
/// "A Constructive Definition of Dirichlet Priors".
/// </summary>
internal sealed class Dirichlet(int states, double priorMass, RandomSource random)
{
    /// <summary>A stick below this share of the row is not broken further, which leaves the mean exact.</summary>
    private const double MinStick = 2e-3;

    /// <summary>A gamma draw of a small shape can round to 0, and a row must have some weight.</summary>
    private const double MinWeight = 1e-300;

    private readonly GammaSampler gamma = new(random);

    /// <summary>Adds a row's weights to the model, and returns their sum.</summary>
    public double Draw(ReadOnlySpan<(int Next, double Count)> seen, PlannedModel model)
    {
        var rest = Math.Max(gamma.Draw(priorMass), MinWeight);
        var total = rest;
        foreach (var (next, count) in seen)
        {
            var weight = gamma.Draw(count);
            model.Add(next, weight);
            total += weight;
        }

        while (rest > MinStick * total)
        {
            var kept = Math.Exp(Math.Log(1 - random.NextDouble()) / priorMass);
            model.Add(random.Next(states), rest * (1 - kept));
            rest *= kept;
        }

        model.Add(random.Next(states), rest);
        return total;
    }
}
