using Arena.Toolkit;

namespace Arena.Environments.Tabular;

internal sealed class ChainOptions : SspEnvironmentOptions
{
    [Option("Picks the order of the two actions in each state.", Min = 0)]
    public int Instance { get; init; } = 1;

    [Option("The number of states.", Min = 1, Max = ModelLimits.MostStates)]
    public int Length { get; init; } = 10;

    [Option("The chance that advancing leads one state back.", Min = 0, Max = 0.3)]
    public double Slip { get; init; } = 0.1;
}

/// <summary>
/// Tests deep exploration. Walking the chain costs about a third of quitting, but that shows only at its far end, and
/// an agent that explores by random actions gets there about once in 2^length episodes.
/// </summary>
[Environment("chain", "Hard exploration: every state offers an expensive exit, and only the far end a cheap one.")]
internal sealed class Chain(ChainOptions options, IRunCache cache, RandomSource random)
    : SspEnvironment(() => Build(options), options, cache, random)
{
    /// <summary>Quitting costs this for each state of the chain: more than walking, even at the most slip.</summary>
    private const double QuitCostPerState = 4;

    public static SspModel Build(ChainOptions options)
    {
        var random = new RandomSource((ulong)options.Instance);
        var length = options.Length;
        var builder = new SspModelBuilder(2 * length, 3 * length);
        var advance = new int[length];
        for (var state = 0; state < length; state++)
        {
            builder.AddState();

            // Shuffled, so that no rule for breaking ties walks the chain by luck.
            advance[state] = random.Next(2);
            for (var action = 0; action < 2; action++)
            {
                builder.AddAction();
                if (action == advance[state])
                {
                    builder.AddOutcome(state + 1 < length ? state + 1 : SspModelBuilder.Goal, 1 - options.Slip, 1)
                        .AddOutcome(Math.Max(0, state - 1), options.Slip, 1);
                }
                else
                {
                    builder.AddOutcome(SspModelBuilder.Goal, 1, QuitCostPerState * length);
                }
            }
        }

        return builder.Build([(0, 1.0)],
            new() { Action = (state, action) => action == advance[state] ? "advance" : "quit" });
    }
}
