namespace Arena.Cli.Tests;

/// <summary>
/// A scratch folder with a problem of one step, whose action 0 is optimal and whose action 1 costs one more. A run has
/// ten episodes, so its regret counts the times that a learner takes action 1.
/// </summary>
internal sealed class TwoActions : IDisposable
{
    public TwoActions()
    {
        Needs.Python();
        Scratch.Write("two.csv", "state,action,next_state,probability,cost\ns,cheap,goal,1,1\ns,dear,goal,1,2\n");
    }

    public Scratch Scratch { get; } = new();

    /// <summary>A learner whose action is an expression, after some lines of its own.</summary>
    public static string Learner(string action, string preamble = "") =>
        $"import arena\n{preamble}\nclass Learner(arena.Agent):\n    def act(self, state):\n        return {action}\n";

    /// <summary>A script that always takes action 1, and then runs some lines of its own.</summary>
    public static string Script(string ending) => $"""
        import arena
        env = arena.make()
        for _ in range(env.episodes):
            env.reset()
            env.step(1)
        {ending}
        """;

    public static string TournamentOf(string agents) =>
        $"{{runs: 4, episodes: 10, environments: [{{use: ssp, with: {{model: two.csv}}}}], agents: [{agents}]}}";

    public void Write(string name, string text) => Scratch.Write(name, text);

    public Command Play(string agents, params string[] flags) => Scratch.Play(TournamentOf(agents), flags);

    public void Dispose() => Scratch.Dispose();
}
