using Arena.Engine;
using static System.FormattableString;

namespace Arena.Python;

/// <summary>Says what each of a script's environments had to do with the score of a run.</summary>
internal static class EnvironmentShares
{
    /// <summary>One line may make an environment to train and one to evaluate. More are a vector or a loop.</summary>
    private const int MaxToldApart = 2;

    private const string Advice =
        "To score only those that it trains on, give their numbers as scoredEnvironment, such as 1 or 1-8.";

    /// <summary>A note on the first run; null if there is only one environment, or one vector, to speak of.</summary>
    public static string? Note(string learner, string problem, RunCopies copies)
    {
        var groups = copies.Stepped.GroupBy(handle => (handle.Origin, IsScored: copies.Scored.Includes(handle)))
            .SelectMany(alike => alike.Chunk(alike.Count() > MaxToldApart ? alike.Count() : 1))
            .ToList();
        if (groups.Count < 2)
        {
            return null;
        }

        if (copies.Scored != ScoredEnvironments.All)
        {
            var names = groups.ToLookup(group => copies.Scored.Includes(group[0]), Name);
            var free = names[false].Any() ? $", and not on {string.Join(" or ", names[false])}" : "";
            return $"{learner} is scored on {string.Join(" and ", names[true])}{free}. {Advice}";
        }

        var total = groups.Sum(group => group.Sum(handle => Math.Abs(handle.Regret)));
        string Share(EnvironmentHandle[] group) => Invariant(
            $"{(total > 0 ? 100 * group.Sum(handle => Math.Abs(handle.Regret)) / total : 0):F0}% on {Name(group)}");
        return $"{learner} is scored on all its environments. In the first run on {problem} it paid its "
            + $"{(copies.First.HasModel ? "regret" : "cost")} as follows: {string.Join(", ", groups.Select(Share))}. "
            + Advice;
    }

    /// <summary>A warning if the script asked for free environments, and has none.</summary>
    public static string? Warning(string learner, RunCopies copies) =>
        copies.Scored != ScoredEnvironments.All && copies.Stepped is [var only]
            ? $"evaluation: unscored has no effect on {learner}, which steps only one environment ({only.Origin}). "
                + "Every episode on it is scored, so make a second one for the evaluation."
            : null;

    private static string Name(EnvironmentHandle[] group) => group is [var only]
        ? Invariant($"environment {only.Number} ({only.Origin})")
        : Invariant($"environments {group[0].Number}-{group[^1].Number} ({group[0].Origin})");
}
