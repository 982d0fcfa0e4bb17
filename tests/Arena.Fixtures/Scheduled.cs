namespace Arena.Fixtures;

internal sealed class ScheduleOptions : IPluginOptions
{
    [Option("The action of each episode, in turn and then from the start again.")]
    public IReadOnlyList<int> Actions { get; init; } = [0];
}

[Agent("scheduled", "Keeps to one action for a whole episode, by a schedule.")]
internal sealed class Scheduled(ScheduleOptions options) : ITabularAgent
{
    private int action;

    public void BeginEpisode(int episode) => action = options.Actions[episode % options.Actions.Count];

    public int Act(int state) => action;

    public void Observe(int state, int action, Step<int> step)
    {
    }
}
