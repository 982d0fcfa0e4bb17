namespace Arena.Engine;

/// <summary>What an agent is asked to state, under the names of the measures that need it.</summary>
[Flags]
internal enum Question
{
    None = 0,

    /// <summary>The policy that it would recommend.</summary>
    Gap = 1,

    /// <summary>Its Q values.</summary>
    Optimism = 2,
}

internal static class QuestionNames
{
    private static readonly Question[] Each = [Question.Gap, Question.Optimism];

    public static string[] All { get; } = Of(Question.Gap | Question.Optimism);

    public static string[] Of(Question questions) =>
    [
        .. Each.Where(question => questions.HasFlag(question)).Select(question => $"{question}".ToLowerInvariant()),
    ];

    /// <summary>The questions of those names that are known.</summary>
    public static Question Parse(IEnumerable<string> names) =>
        Each.Where(question => names.Contains($"{question}", StringComparer.OrdinalIgnoreCase))
            .Aggregate(Question.None, (all, question) => all | question);
}
