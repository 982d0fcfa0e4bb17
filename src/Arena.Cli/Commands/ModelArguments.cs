using System.CommandLine;
using Arena.Hosting;

namespace Arena.Cli.Commands;

/// <summary>The model file of a command, and the flags that say how to read it.</summary>
internal sealed class ModelArguments
{
    private readonly Argument<string> path = new("model") { Description = "The model file." };
    private readonly Func<ParseResult, ModelRequest> request;
    private readonly Func<ParseResult, string[]> plugins;

    public ModelArguments(Command command)
    {
        command.Add(path);
        var goals = command.RepeatedFlag("--goal", "A goal state or label.");
        var starts = command.RepeatedFlag("--start", "A start state.");
        var rewards = command.RepeatedFlag("--reward", "A reward file, or a DRN reward model.");
        var labels = command.Flag<string>("--labels", "The label file of an explicit model.");
        plugins = command.PluginFolders();
        request = parsed => new()
        {
            Goals = goals(parsed),
            Rewards = rewards(parsed),
            LabelFile = labels(parsed),
            Starts = [.. starts(parsed).Select(name => (name, 1.0))],
        };
    }

    /// <summary>Reads the model and acts on it. A fault found later is given the file's name.</summary>
    public void Use(ParseResult parsed, Action<Model, HostServices> action)
    {
        using var host = new HostServices(PluginFolders.With(plugins(parsed)), new Messages(Console.Error));
        var model = host.ModelFiles.Read(parsed.GetRequiredValue(path), request(parsed));
        try
        {
            action(model, host);
        }
        catch (InputException fault)
        {
            throw new InputException($"{parsed.GetValue(path)}: {fault.Message}");
        }
    }
}
