using Arena.Toolkit;

namespace Arena.Environments.TabularSuite;

internal sealed class DiagnosisOptions : FamilyOptions
{
    [Option("The number of parts. Each set of them is a state.", Min = 2, Max = 16)]
    public int Parts { get; init; } = 5;
}

/// <summary>
/// Tests ordering steps whose costs are hidden and random. It is best to check parts by their chance of being at fault
/// over their cost, and both must be learned again for each set of suspects. That ratio is drawn independently of the
/// cost, so cheap checks are no better as a rule. A coin flip picks the twin: replacing the unit at once costs less
/// than the best search, or far more.
/// </summary>
[Environment("suite-diagnosis", "Find the one faulty part by checking parts in turn, or replace the whole unit.")]
internal sealed class Diagnosis(DiagnosisOptions options, IRunCache cache, RandomSource random)
    : SspEnvironment(() => Build(options), options, cache, random)
{
    /// <summary>Each part in the best order has this share of the ratio of the one before: a clear order.</summary>
    private const double RatioDecay = 0.55;

    /// <summary>Wide enough that the likeliest part is not always the best to check.</summary>
    private static readonly (double, double) CheckCost = (1.3, 3);

    // The price of a new unit, over the expected cost of the best search.
    private static readonly (double, double) CheapUnit = (0.65, 0.8);
    private static readonly (double, double) ExpensiveUnit = (1.6, 2);

    public static SspModel Build(DiagnosisOptions options)
    {
        var draws = new Draws(options.Instance);
        var costs = draws.Uniform(CheckCost, options.Parts);
        var ranks = draws.Ranks(options.Parts);
        Part[] parts =
            [.. costs.Select((cost, index) => new Part(index, cost, cost * Math.Pow(RatioDecay, ranks[index])))];
        var unitPrice = BestSearchCost(parts) * draws.Uniform(draws.CoinFlip() ? CheapUnit : ExpensiveUnit);

        // A state has a bit for each part that is still a suspect.
        var space = new StateSpace<int>((1 << options.Parts) - 1);
        return space.Explore(
            AddActions, set => $"suspects {string.Join(' ', Suspects(set).Select(part => part.Index + 1))}");

        Part[] Suspects(int set) => Array.FindAll(parts, part => (set & (1 << part.Index)) != 0);

        void AddActions(int set)
        {
            var suspects = Suspects(set);
            var totalWeight = suspects.Sum(part => part.Weight);
            foreach (var part in suspects)
            {
                var isFaulty = part.Weight / totalWeight;
                space.Action($"check part {part.Index + 1}");
                foreach (var (factor, chance) in RandomCost.Factors)
                {
                    space.ToGoal(chance * isFaulty, factor * part.Cost);
                    space.To(set & ~(1 << part.Index), chance * (1 - isFaulty), factor * part.Cost);
                }
            }

            space.Action("replace the unit").ToGoal(1, unitPrice);
        }
    }

    private static double BestSearchCost(Part[] parts)
    {
        var spent = 0.0;
        var weightedCost = 0.0;
        foreach (var part in parts.OrderByDescending(part => part.Weight / part.Cost))
        {
            spent += part.Cost;
            weightedCost += part.Weight * spent;
        }

        return weightedCost / parts.Sum(part => part.Weight);
    }

    /// <summary>A part's chance of being at fault is in proportion to its weight.</summary>
    private readonly record struct Part(int Index, double Cost, double Weight);
}
