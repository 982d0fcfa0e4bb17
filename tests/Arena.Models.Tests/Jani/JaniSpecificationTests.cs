using static Arena.Models.Tests.Jani.JaniFiles;

namespace Arena.Models.Tests.Jani;

/// <summary>Changes of the counter, whose least cost is 4, that the specification gives a meaning.</summary>
public sealed class JaniSpecificationTests
{
    private const string Try = "automata/0/edges/0/destinations";
    private const string Property = "properties/0/expression";
    private const string Done = "{'op':'=','left':'x','right':'N'}";
    private const string Table = "{'kind':'array','base':{'kind':'array','base':'int'}}";

    [TestCase("0.7", "0.3", 1 / 0.7)]
    [TestCase("0.9", "0.1", 1 / 0.9)]
    [TestCase("0.999999", "0.000001", 1 / 0.999999)]
    [TestCase("{'op':'/','left':2,'right':3}", "{'op':'/','left':1,'right':3}", 1.5)]
    [TestCase("0.7", "0.29999999999999", double.PositiveInfinity)]
    public void Rounding_neither_makes_nor_refuses_an_outcome(string p, string q, double value)
    {
        var text = Changed(
            Counter,
            $"constants=[{{'name':'N','type':'int','value':1}},{Constant("p", p)},{Constant("q", q)},"
            + $"{Constant("rest", "{'op':'-','left':1,'right':'p'}")}]",
            $"{Property}/values/exp=1",
            "automata/0/locations=[{'name':'l'},{'name':'lost'}]",
            """
            automata/0/edges=[{'location':'l','destinations':[
              {'location':'l','probability':{'exp':'p'},'assignments':[{'ref':'x','value':1}]},
              {'location':'l','probability':{'exp':'q'}},
              {'location':'lost','probability':{'exp':{'op':'-','left':'rest','right':'q'}}}]}]
            """);
        Assert.That(Value(text), Is.EqualTo(value).Within(1e-9));

        static string Constant(string name, string value) => $"{{'name':'{name}','type':'real','value':{value}}}";
    }

    [Test]
    public void Probabilities_that_were_rounded_are_renormalised() => Assert.That(
        Value(Changed(Counter, $"{Try}/0/probability/exp=0.5000001", $"{Try}/1/probability/exp=0.5000001")),
        Is.EqualTo(4).Within(1e-9));

    /// <summary>Sure steps to 1 and 2 cost least.</summary>
    [Test]
    public void The_reward_of_a_step_reads_the_values_after_it() =>
        Assert.That(Value(Changed(Counter, $"{Property}/values/exp={{'op':'+','left':'x','right':1}}")), Is.EqualTo(5));

    [Test]
    public void An_automatons_restriction_leaves_global_variables_alone()
    {
        var open = Changed(
            Counter,
            "variables/0/initial-value",
            $"{Property}/fun='max'",
            "automata/0/variables=[{'name':'own','type':'bool'}]");
        string With(string restriction) => Changed(open, $"automata/0/restrict-initial={{'exp':{restriction}}}");
        const string One = "{'op':'=','left':'x','right':1}";
        Assert.That(Value(With($"{{'op':'∧','left':{One},'right':'own'}}")), Is.EqualTo(4).Within(1e-9));
        Assert.That(
            () => Value(With($"{{'op':'ite','if':{One},'then':'own','else':false}}")),
            Throws.TypeOf<InputException>().With.Message.Contains("rules out values of global variables"));
    }

    [TestCase($"{{'op':'Pmax','exp':{{'op':'F','exp':{Done}}}}}", 2)]
    [TestCase($"{{'op':'≥','right':1,'left':{{'op':'Pmin','exp':{{'op':'U','left':true,'right':{Done}}}}}}}", 2)]
    [TestCase($"{{'op':'Emax','exp':'cost','reach':{Done}}}", 2)]
    [TestCase(
        $"{{'op':'Pmax','exp':{{'op':'U','left':{{'op':'=','left':'x','right':0}},'right':{Done}}}}}",
        double.PositiveInfinity)]
    public void The_target_of_any_property_can_be_the_goal(string property, double steps) => Assert.That(
        Value(Changed(Counter, $"{Property}/values={property}"), new() { Goals = ["least"] }),
        Is.EqualTo(steps).Within(1e-9));

    [Test]
    public void Comments_and_a_version_with_a_point_are_read() => Assert.That(
        Value("// A counter\n" + Counter.Replace(": 1, \"name\"", ": 1.0, /* named */ \"name\"")),
        Is.EqualTo(4).Within(1e-9));

    /// <summary>A try from x costs prices[x][1] = x, and two are needed on average.</summary>
    [Test]
    public void An_array_that_never_changes_is_read_by_index_and_is_no_part_of_a_state()
    {
        var text = WithPrices("{'op':'aa','exp':{'op':'aa','exp':'prices','index':'x'},'index':1}");
        Assert.That(Value(text), Is.EqualTo(0 + 2).Within(1e-9));
        Assert.That(Read(text).Labels.State(0), Is.EqualTo("x=0"));
    }

    [Test]
    public void An_index_past_an_array_is_refused() => Assert.That(
        () => Value(WithPrices("{'op':'aa','exp':{'op':'aa','exp':'prices','index':'x'},'index':2}")),
        Throws.TypeOf<InputException>().With.Message.Contains("the index 2 is not one of 0 to 1"));

    [Test]
    public void Elements_and_rows_of_an_array_are_assigned()
    {
        const string Row = "{'op':'aa','exp':'prices','index':'x'}";
        var text = Changed(
            WithPrices("1"),
            $$$"""
            automata/0/edges=[{'location':'l','destinations':[{'location':'l','assignments':[
              {'ref':{{{Row}}},'value':{'op':'av','elements':[7,8]}},
              {'ref':{'op':'aa','exp':{{{Row}}},'index':0},'value':9,'index':1},
              {'ref':'x','value':{'op':'+','left':'x','right':1},'index':2}]}]}]
            """);
        Assert.That(
            Read(text).Labels.State(1), Is.EqualTo("x=1 prices[0][0]=9 prices[0][1]=8 prices[1][0]=0 prices[1][1]=1"));
    }

    /// <summary>A counter whose tries cost an expression over the array prices[i][j] = ij.</summary>
    private static string WithPrices(string cost) => Changed(
        Counter,
        $$$"""
        variables=[{'name':'x','type':'int','initial-value':0},
          {'name':'cost','type':'real','transient':true,'initial-value':0},
          {'name':'prices','type':{{{Table}}},'initial-value':{'op':'ac','var':'i','length':'N',
            'exp':{'op':'ac','var':'j','length':2,'exp':{'op':'*','left':'i','right':'j'} } } }]
        """,
        $"{Try}/0/assignments/1/value={cost}",
        $"{Try}/1/assignments/0/value={cost}");

    private static double Value(string text, ModelRequest? request = null) =>
        Solver.Solve(Read(text, request)).StartValue;
}
