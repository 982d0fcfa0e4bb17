using System.CommandLine;
using Arena.Hosting;
using Arena.Tournaments;
using Microsoft.Extensions.DependencyInjection;

namespace Arena.Cli.Commands;

/// <summary>The model file of a command, and the flags that say how to read it.</summary>
internal sealed class ModelArguments
{
    private readonly Argument<string> path = new("model") { Description = "The model file." };
    private readonly Option<string[]> goals = new("--goal") { Description = "A goal state or label. May be repeated." };
    private readonly Option<string[]> starts = new("--start") { Description = "A start state. May be repeated." };
    private readonly Option<string[]> rewards = new("--reward")
    {
        Description = "A reward file, or a DRN reward model. May be repeated.",
    };
    private readonly Option<string> labels = new("--labels") { Description = "The label file of an explicit model." };
    private readonly Option<string[]> plugins = new("--plugins")
    {
        Description = "Another folder of plugins. May be repeated.",
    };

    public ModelArguments(Command command)
    {
        command.Add(path);
        Array.ForEach<Option>([goals, starts, rewards, labels, plugins], command.Add);
    }

    /// <summary>Reads the model and acts on it. A fault found later is given the file's name.</summary>
    public void Use(ParseResult parsed, Action<Model, IServiceProvider> action)
    {
        using var services = PluginServices.Create(
            PluginFolders.With(parsed.GetValue(plugins) ?? []),
            new Messages(Console.Error)
        );
        var model = services
            .GetRequiredService<IModelFiles>()
            .Read(
                parsed.GetRequiredValue(path),
                new()
                {
                    Goals = parsed.GetValue(goals) ?? [],
                    Rewards = parsed.GetValue(rewards) ?? [],
                    LabelFile = parsed.GetValue(labels),
                    Starts = [.. (parsed.GetValue(starts) ?? []).Select(name => (name, 1.0))],
                }
            );
        try
        {
            action(model, services);
        }
        catch (InputException fault)
        {
            throw new InputException($"{parsed.GetValue(path)}: {fault.Message}");
        }
    }
}
