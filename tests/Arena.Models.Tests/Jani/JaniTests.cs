using static Arena.Models.Tests.Jani.JaniFiles;

namespace Arena.Models.Tests.Jani;

public sealed class JaniTests
{
    private const string Filter = "properties/0/expression/fun=";
    private const string Asked = "properties/0/expression/values/";
    private const string Sure = "automata/0/edges/1/destinations/0/assignments";
    private const string AnyStart = "variables/0/initial-value";

    [TestCase(4)]
    [TestCase(40, Asked + "accumulate=['exit']", "automata/0/edges/1/guard/exp=false")]
    [TestCase(26, Asked + "accumulate=['exit','steps','time']")]
    [TestCase(2, Asked + "exp=1")]
    [TestCase(0, "variables/0/initial-value=2")]
    [TestCase(16.0 / 3, "type='dtmc'")]
    [TestCase(16.0 / 3, "type='dtmc'", Asked + "op='Emax'")]
    [TestCase(2, AnyStart)]
    [TestCase(4, AnyStart, Filter + "'max'")]
    [TestCase(3, AnyStart, "restrict-initial={'exp':{'op':'<','left':'x','right':2}}")]
    [TestCase(2, AnyStart, Filter + "'min'", "restrict-initial={'exp':{'op':'<','left':'x','right':2}}")]
    [TestCase(0, Sure + "=[{'ref':'x','value':2},{'ref':'cost','value':'x'}]")]
    [TestCase(2, Sure + "=[{'ref':'cost','value':'x','index':1},{'ref':'x','value':2}]")]
    [TestCase(double.PositiveInfinity, "automata/0/edges=[]")]
    public void The_counter_has_the_value_that_the_specification_gives_it(double value, params string[] changes) =>
        Assert.That(Solver.Solve(Read(Changed(Counter, changes))).StartValue, Is.EqualTo(value).Within(1e-8));

    [TestCase("{'op':'/','left':7,'right':2}", 3.5)]
    [TestCase("{'op':'%','left':-1,'right':3}", 2)]
    [TestCase("{'op':'floor','exp':{'op':'log','left':1000,'right':10}}", 3)]
    [TestCase("{'op':'abs','exp':{'op':'trc','exp':-2.5}}", 2)]
    [TestCase("{'op':'ite','if':true,'then':5,'else':{'op':'/','left':1,'right':0}}", 5)]
    public void An_expression_has_its_mathematical_value(string reward, double value)
    {
        var model = Read(Changed(Counter, Asked + "exp=" + reward));
        Assert.That(Solver.Solve(model).StartValue, Is.EqualTo(2 * value).Within(1e-8));
    }

    [TestCase("\"ctmc\" is not supported", "type='ctmc'")]
    [TestCase("\"clock\" is not supported", "variables/0/type='clock'")]
    [TestCase("expected an array", "variables/0/type={'kind':'array','base':'int'}")]
    [TestCase("$.automata[0].edges[0]: \"rate\" is not supported", "automata/0/edges/0/rate={'exp':1}")]
    [TestCase("greatest expected reward", Asked + "op='Emax'")]
    [TestCase("bounded by \"step-instant\"", Asked + "step-instant=3")]
    [TestCase("negative", Asked + "exp=-1")]
    [TestCase("lack a value: N, unused", "constants/0/value")]
    [TestCase("defined by itself", "constants/0/value='N'")]
    [TestCase("x would be 3, outside its bounds 0 to 2, in the state \"x=0\"", Sure + "/0/value=3")]
    [TestCase("is an integer", Sure + "/0/value=0.5")]
    [TestCase("assigned twice", Sure + "=[{'ref':'x','value':1},{'ref':'x','value':2}]")]
    [TestCase("sum to 0.75", "automata/0/edges/0/destinations/1/probability/exp=0.25")]
    [TestCase("recursive", "functions/0/body={'op':'call','function':'next','args':['n']}")]
    [TestCase("no initial state", "restrict-initial={'exp':false}")]
    [TestCase("combinations", AnyStart, "variables/0/type='int'")]
    public void A_fault_is_refused_by_name(string cause, params string[] changes) =>
        Assert.That(Refusal(Changed(Counter, changes)), Does.Contain("model.jani").And.Contain(cause));

    [Test]
    public void Synchronised_automata_step_together_under_readable_names()
    {
        var model = Read(Coins);
        Assert.That(Solver.Solve(model).StartValue, Is.EqualTo(4).Within(1e-8));
        Assert.That(model.Labels.State(0), Is.EqualTo("coin@t coin#1@t"));
        Assert.That(model.Labels.Action(0, 0), Is.EqualTo("toss[coin.1 coin#1.1]"));
    }

    [Test]
    public void Thirty_coins_have_too_many_transitions()
    {
        var elements = string.Join(',', Enumerable.Repeat("{'automaton':'coin'}", 30));
        var tosses = string.Join(',', Enumerable.Repeat("'toss'", 30));
        var text = Changed(Coins, $"system/elements=[{elements}]", $"system/syncs/0/synchronise=[{tosses}]");
        Assert.That(Refusal(text), Does.Contain("limit of 50,000,000 transitions"));
    }

    [Test]
    public void A_request_that_does_not_fit_the_file_is_refused()
    {
        Assert.That(Refusal(Counter, new() { Constants = ["N=3"] }), Does.Contain("leaves open: unused"));
        Assert.That(Refusal(Counter, new() { Constants = ["unused=a"] }), Does.Contain("must be a number"));
        Assert.That(Refusal(Counter, new() { Property = "most" }), Does.Contain("one of: least"));
        Assert.That(Refusal(Counter, new() { LabelFile = "x" }), Does.Contain("does not apply"));
    }

    [Test]
    public void Broken_or_too_deep_JSON_is_refused()
    {
        Assert.That(Refusal(string.Concat(Enumerable.Repeat("{\"a\":", 5000))), Does.Contain("depth of 1000"));
        Assert.That(Refusal("""{"type": "\ud800"}"""), Does.Contain("cannot be read"));
        Assert.That(Refusal("""{"type": "mdp", "type": "dtmc"}"""), Does.Contain("cannot be read"));
    }

    [TestCase("consensus.2", null, "K=2", 48)]
    [TestCase("consensus.2", "steps_min", "K=16", 3072)]
    [TestCase("firewire_abst", "time_min", "delay=3", 135.25)]
    [TestCase("resource-gathering", "expsteps", "B=200, GOLD_TO_COLLECT=15,GEM_TO_COLLECT=15", 193.888889)]
    public void A_public_benchmark_has_its_known_value(string name, string? property, string constants, double value)
    {
        var path = Needs.Shared("public", name + ".jani");
        var model = ReadFile(path, new() { Property = property, Constants = [constants] });
        Assert.That(Solver.Solve(model).StartValue, Is.EqualTo(value).Within(1e-6));
    }

    private static string Refusal(string text, ModelRequest? request = null) =>
        Assert.Throws<InputException>(() => Read(text, request))!.Message;
}
