namespace Arena.Cli.Tests;

/// <summary>Programs that are entered with command. The one here answers every question with its argument.</summary>
public sealed class ProgramTests
{
    private const string Parrot = """
        say() { printf '%s\n' "$1"; }
        say '{"kinds": "tabular", "versions": []}'
        while read -r line; do
          case $line in
            *'"run"'*) ;;
            *'"end"'*) say '{"done": true}'; [ "$2" = once ] && exit 0;;
            *true*) [ "$2" = chatty ] && say "$1";;
            *'"step"'*) say "${3:-$1}";;
            *) say "$(cat "$1" 2>/dev/null || say "$1")";;
          esac
        done
        """;

    [TestCase("{\"action\": 1}", "", 10)]
    [TestCase("{\"action\": [1.0]}", "", 10)]
    [TestCase("{\"action\":0}", "once", 0)]
    public void A_program_plays_with_its_arguments(string answer, string manner, double regret)
    {
        using var two = Start();
        var played = two.Play($"{{command: [sh, parrot.sh, '{answer}', '{manner}']}}").Expect(0);
        Assert.That((played.Regret("parrot"), played.Pairing("parrot").Number("finished")), Is.EqualTo((regret, 4)));
    }

    [TestCase("{\"act\":0}", "", "the answer has no key \"action\"")]
    [TestCase("0", "", "sent 0, which is not a JSON object")]
    [TestCase("{\"action\":0.5}", "", "illegal action 0.5")]
    [TestCase("{\"action\":2}", "", "illegal action 2 in state 0")]
    [TestCase("{\"action\":0,\"diagnostics\":3}", "", "diagnostics is 3")]
    [TestCase("{\"action\":0}", "chatty", "answered more often than it was asked")]
    public void A_wrong_answer_fails_the_run_and_is_shown(string answer, string manner, string cause)
    {
        using var two = Start();
        var played = two.Play($"{{command: [sh, parrot.sh, '{answer}', '{manner}']}}", "--runs", "1").Expect(1);
        Assert.That(played.Error, Does.Contain(cause).And.Contain($"program: {answer}").And.Contain("arena:   {"));
        Assert.That(played.Error, Does.Not.Contain("Exception"));
    }

    [Test]
    public void A_file_among_the_arguments_keys_the_runs()
    {
        using var two = Start();
        double RegretWith(int action)
        {
            two.Write("answer.json", $"{{\"action\": {action}}}");
            return two.Play("random", "--agent", "sh parrot.sh answer.json").Expect(0).Regret("parrot");
        }

        Assert.That((RegretWith(1), RegretWith(0)), Is.EqualTo((10, 0)));
        var replayed = two.Scratch.Arena("replay", "results/t", "--agent", "parrot").Expect(0);
        Assert.That(replayed.Output, Does.Contain("cheap"));
    }

    [Test]
    public void The_program_itself_keys_the_runs([Values("command: ./run", "use: python, name: run")] string entry)
    {
        using var two = Start();
        double RegretWith(int action)
        {
            var path = two.Scratch.Write("run", $"#!/bin/sh\nexec sh parrot.sh '{{\"action\": {action}}}'\n");
            Command.Run("chmod", ["+x", path]).Expect(0);
            var options = entry.StartsWith('u') ? ", with: {file: parrot.sh, interpreter: ./run, bare: true}" : "";
            return two.Play($"{{{entry}{options}}}").Expect(0).Regret("run");
        }

        Assert.That((RegretWith(1), RegretWith(0)), Is.EqualTo((10, 0)));
    }

    /// <summary>From the second state, random play pays 4 or nothing, and the action 2 is its action 0.</summary>
    [TestCase("{\"reset\": true, \"diagnostics\": {\"x\": 7}}", 20, "truncated")]
    [TestCase("{\"action\": 2, \"diagnostics\": {\"x\": 7}}", 0, "adjusted")]
    public void A_program_may_do_what_a_script_may(string second, double regret, string counted)
    {
        using var two = Start();
        two.Write("two.csv", """
            state,action,next_state,probability,cost
            s,a,t,1,1
            s,b,t,1,1
            s,c,t,1,1
            t,cheap,goal,1,1
            t,dear,goal,1,5
            """);
        var played = two.Play($"{{command: [sh, parrot.sh, '{{\"action\": 0}}', '', '{second}']}}").Expect(0);
        Assert.That((played.Regret("parrot"), played.Pairing("parrot").Number(counted)), Is.EqualTo((regret, 40)));
        using var store = Results.ResultStore.Open(two.Scratch.PathOf("results", "t"));
        var run = store.Latest.Runs(store.Latest.Manifest.Pairings[0], withDetail: true).First();
        Assert.That(run.Detail!.Diagnostics.Single().Values, Is.All.EqualTo(7));
    }

    [TestCase("{command: [./absent]}", "there is no file")]
    [TestCase("{command: absent --flag}", "there is no program \"absent\" on PATH")]
    [TestCase("parrot.sh", "is not executable")]
    [TestCase("{command: [sh, parrot.sh], with: {alpha: 1}}", "has no such option")]
    [TestCase("{command: [sh, -c, 'echo {}']}", "must name what it plays")]
    [TestCase("{command: [sh, parrot.sh], use: random}", "both use and command")]
    public void A_wrong_entry_is_refused(string entry, string cause)
    {
        using var two = Start();
        Assert.That(two.Play(entry).Expect(2).Error, Does.Contain("line 1").And.Contain(cause));
    }

    private static TwoActions Start()
    {
        Needs.Program("sh");
        var two = new TwoActions();
        two.Write("parrot.sh", Parrot);
        return two;
    }
}
