using Arena.Reporting.Export;
using Arena.Results;
using CsCheck;

namespace Arena.Cli.Tests;

/// <summary>Whatever is done to a results folder, it ends with the numbers of a fresh one, and loses nothing.</summary>
[Slow]
public sealed class FolderPropertyTests
{
    private const int Sequences = 3;

    private enum Act
    {
        Run,
        Kill,
        Grow,
        Shard,
        KillShard,
        EditOption,
        EditModel,
        Undo,
        Fresh,
    }

    [Test]
    public void After_any_sequence_the_results_are_a_fresh_folders_and_earlier_tournaments_export_what_they_did()
    {
        var expected = new Dictionary<Setting, string>();
        var acts = Enum.GetValues<Act>();

        // Each sequence holds every act once, in a random order, with its own number of parts and moment to kill.
        var sequences = Gen.Select(
            Gen.Shuffle(acts), Gen.Int[1, 3].Array[acts.Length], Gen.Int[0, 500].Array[acts.Length]);
        sequences.Select((order, parts, delays) => order.Zip(parts, delays).ToArray()).ForAll(Sequences, steps =>
        {
            using var folder = new Folder();
            foreach (var (act, parts, delay) in steps)
            {
                var numbers = folder.Apply(act, parts, delay);
                if (numbers is not null)
                {
                    if (!expected.TryGetValue(folder.Setting, out var atOnce))
                    {
                        atOnce = folder.PlayElsewhere();
                        expected[folder.Setting] = atOnce;
                    }

                    Assert.That(numbers, Is.EqualTo(atOnce), $"after {act}");
                }

                folder.AssertHistoryIsKept();
            }
        });
        Assert.That(expected.Values, Has.Some.Contains("Given up").And.Some.Contains("exited with code 3"));
    }

    private sealed record Setting(int Runs, int Percent, int Cost);

    private sealed class Folder : IDisposable
    {
        private readonly Scratch scratch = new();
        private readonly Stack<Setting> edits = new([new(Runs: 12, Percent: 25, Cost: 1)]);
        private readonly Dictionary<int, string> exports = [];

        public Setting Setting => edits.Peek();

        /// <summary>Returns the numbers that the command printed, or null if it was killed.</summary>
        public string? Apply(Act act, int parts, int delay)
        {
            Edit(act);
            string[] workers = ["--workers", $"{parts}"];
            switch (act)
            {
                case Act.Kill:
                    Kill(delay, workers);
                    return null;
                case Act.Shard or Act.KillShard:
                    if (act == Act.KillShard)
                    {
                        Kill(delay, "--shard", $"0/{parts + 1}");
                    }

                    for (var shard = 0; shard <= parts; shard++)
                    {
                        Assert.That(scratch.Arena(Run("--shard", $"{shard}/{parts + 1}")).ExitCode, Is.AnyOf(0, 1));
                    }

                    return NumbersOf(scratch.Arena("merge", "out", "--json"));
                default:
                    return NumbersOf(scratch.Arena(Run(act == Act.Fresh ? ["--fresh", .. workers] : workers)));
            }
        }

        public string PlayElsewhere()
        {
            var elsewhere = Path.Combine("elsewhere", Path.GetRandomFileName());
            return NumbersOf(
                scratch.Arena([.. Run("--workers", "1").Select(word => word == "out" ? elsewhere : word)]));
        }

        /// <summary>The latest tournament may still grow. Each earlier one must stay as it last was.</summary>
        public void AssertHistoryIsKept()
        {
            using var store = ResultStore.OpenIfStarted(scratch.PathOf("out", ResultStore.FileName));
            Assert.That(store?.Count ?? 0, Is.GreaterThanOrEqualTo(exports.Count));
            foreach (var tournament in store?.LatestFirst() ?? [])
            {
                var rows = TidyTable.Runs(tournament).Rows.Concat(TidyTable.Curves(tournament).Rows);
                var export = string.Join('\n', rows.Select(row => string.Join(',', row)));
                if (tournament.Number < store!.Count)
                {
                    Assert.That(export, Is.EqualTo(exports[tournament.Number]), $"tournament {tournament.Number}");
                }

                exports[tournament.Number] = export;
            }
        }

        public void Dispose() => scratch.Dispose();

        private static string NumbersOf(Command command)
        {
            Assert.That(command.ExitCode, Is.AnyOf(0, 1), command.Error);
            return command.Numbers() + command.Json.GetProperty("ranks").GetRawText();
        }

        private static string[] Run(params string[] flags) =>
            ["run", "t.yaml", "--json", "--plugins", Playing.FixtureFolder, "--out", "out", .. flags];

        private void Edit(Act act)
        {
            var edited = act switch
            {
                Act.Grow => Setting with { Runs = Setting.Runs + 7 },
                Act.EditOption => Setting with { Percent = Setting.Percent + 10 },
                Act.EditModel => Setting with { Cost = Setting.Cost + 1 },
                _ => null,
            };
            if (edited is not null)
            {
                edits.Push(edited);
            }
            else if (act == Act.Undo && edits.Count > 1)
            {
                edits.Pop();
            }

            scratch.Write("m.csv", $"""
                state,action,next_state,probability,cost
                a,slow,a,0.5,{Setting.Cost}
                a,slow,goal,0.5,{Setting.Cost}
                a,fast,goal,1,1.5
                """);
            scratch.Write("t.yaml", $$"""
                runs: {{Setting.Runs}}
                episodes: 5
                limits: {giveUpAfter: 3}
                environments: [{use: ssp, with: {model: m.csv} }, chain]
                agents: [{use: flaky, with: {throws: {{Setting.Percent}}%, exits: 10%, pause: 20} }, q-learning]
                """);
        }

        private void Kill(int delay, params string[] flags)
        {
            using var process = Command.Start("dotnet", [Command.ArenaDll, .. Run(flags)], scratch.Root);
            process.StandardError.ReadLine();
            Thread.Sleep(delay);
            process.Kill();
            process.WaitForExit();
        }
    }
}
