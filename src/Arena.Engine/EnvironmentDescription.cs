using Arena.Hosting;

namespace Arena.Engine;

/// <summary>What building and solving an environment reveals.</summary>
/// <param name="Problem">What its agents are told.</param>
/// <param name="States">The number of states.</param>
/// <param name="Choices">The number of (state, action) pairs, or of inputs.</param>
/// <param name="Oracles">Those of the models that come into force, in order; empty if it states no model.</param>
internal sealed record EnvironmentDescription(Problem Problem, int States, int Choices, IReadOnlyList<Oracle> Oracles)
{
    /// <summary>Bounds the time spent on resets. A model that comes later is solved when a run meets it.</summary>
    private const int MaxResets = 100_000;

    /// <summary>Measures of how hard the first model is to learn. One that does not apply is not finite.</summary>
    public IEnumerable<(string Name, double Value)> Hardness { get; init; } = [];

    public string ModelHash => Fingerprint.Of(Oracles.Select(oracle => oracle.Hash));

    /// <summary>Resets an environment for each episode, and solves each model that then comes into force.</summary>
    public static List<Oracle> SolveModels<TModel>(int episodes, Func<int, TModel?> reset, Func<TModel?, Oracle> solve)
        where TModel : Model
    {
        var oracles = new List<Oracle>();
        TModel? last = null;
        var resets = Math.Min(episodes, MaxResets);
        for (var episode = 0; episode < resets && oracles.Count < OracleCache.MaxKept; episode++)
        {
            var model = reset(episode);
            if (model is null && episode == 0)
            {
                break;
            }

            if (model != last)
            {
                oracles.Add(solve(model));
                last = model;
            }
        }

        return oracles;
    }
}
