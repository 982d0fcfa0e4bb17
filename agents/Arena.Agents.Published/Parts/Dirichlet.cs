namespace Arena.Agents.Published;

/// <summary>
/// Draws from a Dirichlet posterior at a cost that does not grow with the number of states. Each seen outcome gets a
/// gamma weight. The prior's own gamma weight is broken into sticks that go to uniform states, as in Sethuraman (1994),
/// "A Constructive Definition of Dirichlet Priors".
/// </summary>
internal sealed class Dirichlet(int states, double priorMass, RandomSource random)
{
    /// <summary>A stick below this share of the row is not broken further, which leaves the mean exact.</summary>
    private const double LeastStick = 2e-3;

    /// <summary>A gamma draw of a small shape can round to 0, and a row must have some weight.</summary>
    private const double LeastWeight = 1e-300;

    /// <summary>Marsaglia and Tsang's constant, which accepts most draws without a logarithm.</summary>
    private const double Squeeze = 0.0331;

    /// <summary>Adds a row's weights to the model, and returns their sum.</summary>
    public double Draw(ReadOnlySpan<(int Next, double Count)> seen, PlannedModel model)
    {
        var rest = Math.Max(Gamma(priorMass), LeastWeight);
        var total = rest;
        foreach (var (next, count) in seen)
        {
            var weight = Gamma(count);
            model.Add(next, weight);
            total += weight;
        }

        while (rest > LeastStick * total)
        {
            var kept = Math.Exp(Math.Log(1 - random.NextDouble()) / priorMass);
            model.Add(random.Next(states), rest * (1 - kept));
            rest *= kept;
        }

        model.Add(random.Next(states), rest);
        return total;
    }

    /// <summary>Marsaglia and Tsang's method (2000), https://doi.org/10.1145/358407.358414.</summary>
    private double Gamma(double shape)
    {
        if (shape < 1)
        {
            return Gamma(shape + 1) * Math.Pow(random.NextDouble(), 1 / shape);
        }

        var d = shape - (1.0 / 3);
        var c = 1 / Math.Sqrt(9 * d);
        while (true)
        {
            var x = random.NextGaussian();
            var u = random.NextDouble();
            var root = 1 + (c * x);
            var v = root * root * root;
            var isSurelyAccepted = u < 1 - (Squeeze * x * x * x * x);
            if (v > 0 && (isSurelyAccepted || Math.Log(u) < (x * x / 2) + (d * (1 - v + Math.Log(v)))))
            {
                return d * v;
            }
        }
    }
}
