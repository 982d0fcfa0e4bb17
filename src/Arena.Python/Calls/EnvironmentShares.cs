using Arena.Engine;
using static System.FormattableString;

namespace Arena.Python;

/// <summary>Says what each of a script's environments had to do with the score of a run.</summary>
internal static class EnvironmentShares
{
    /// <summary>One line may make an environment to train and one to evaluate. More are a vector or a loop.</summary>
    private const int MaxToldApart = 2;

    /// <summary>A note on the first run; null if there is only one environment, or one vector, to speak of.</summary>
    public static string? Note(string learner, string problem, RunCopies copies)
    {
        var groups = copies.Stepped.GroupBy(handle => (handle.Origin, IsNamed: handle.Number == copies.ScoredNumber))
            .SelectMany(alike => alike.Chunk(alike.Count() > MaxToldApart ? alike.Count() : 1))
            .ToList();
        if (groups.Count < 2)
        {
            return null;
        }

        if (copies.ScoredNumber is { } number)
        {
            var free = groups.Where(group => group[0].Number != number).Select(Name);
            return $"{learner} is scored on {Name(groups.Single(group => group[0].Number == number))}, and not on "
                + $"{string.Join(" or ", free)}. The option scoredEnvironment takes the number of another.";
        }

        var total = groups.Sum(group => group.Sum(handle => Math.Abs(handle.Regret)));
        string Share(EnvironmentHandle[] group) => Invariant(
            $"{(total > 0 ? 100 * group.Sum(handle => Math.Abs(handle.Regret)) / total : 0):F0}% on {Name(group)}");
        return $"{learner} is scored on all its environments. In the first run on {problem} it paid its "
            + $"{(copies.First.HasModel ? "regret" : "cost")} as follows: {string.Join(", ", groups.Select(Share))}. "
            + "To leave out an evaluation, set evaluation: unscored.";
    }

    /// <summary>A warning if the script asked for free environments, and has none.</summary>
    public static string? Warning(string learner, RunCopies copies) =>
        copies.ScoredNumber is not null && copies.Stepped is [var only]
            ? $"evaluation: unscored has no effect on {learner}, which steps only one environment ({only.Origin}). "
                + "Every episode on it is scored, so make a second one for the evaluation."
            : null;

    private static string Name(EnvironmentHandle[] group) => group is [var only]
        ? Invariant($"environment {only.Number} ({only.Origin})")
        : Invariant($"{group.Length} environments from number {group[0].Number} on ({group[0].Origin})");
}
