using System.CommandLine;
using Arena.Cli.Checking;

namespace Arena.Cli.Commands;

internal static class CheckCommand
{
    public static Command Create()
    {
        var target = new Argument<string>("plugin") { Description = "A DLL, a Python file, or a plugin's name." };
        var command = new Command("check", "Checks that an agent or an environment keeps the contracts.") { target };
        var plugins = command.PluginFolders();
        command.SetAction(parsed =>
        {
            using var checker = new Checker(plugins(parsed));
            var failed = 0;
            foreach (var (name, fault) in checker.Check(parsed.GetRequiredValue(target)))
            {
                Console.WriteLine(fault is null ? $"ok      {name}" : $"FAILED  {name}: {fault}");
                failed += fault is null ? 0 : 1;
            }

            return failed > 0 ? 1 : 0;
        });
        return command;
    }
}
