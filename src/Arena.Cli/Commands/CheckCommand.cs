using System.CommandLine;
using Arena.Cli.Checking;
using Arena.Hosting;

namespace Arena.Cli.Commands;

internal static class CheckCommand
{
    public static Command Create()
    {
        var target = new Argument<string[]>("plugin")
        {
            Description = "A library, a source file, a plugin's name, or a program with its arguments.",
            Arity = ArgumentArity.OneOrMore,
        };
        var command = new Command("check", "Checks that an agent or an environment keeps the contracts.") { target };
        var plugins = command.PluginFolders();
        var view = command.View();
        command.SetAction(parsed =>
        {
            using var checker = new Checker(plugins(parsed)) { View = view(parsed) };
            var words = parsed.GetRequiredValue(target);
            var failed = 0;
            foreach (var (name, fault) in checker.Check(words is [var one] ? one : CommandLine.Join(words)))
            {
                Console.WriteLine(fault is null ? $"ok      {name}" : $"FAILED  {name}: {fault}");
                failed += fault is null ? 0 : 1;
            }

            return failed > 0 ? 1 : 0;
        });
        return command;
    }
}
