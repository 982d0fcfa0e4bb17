using static Arena.Models.Tests.Jani.JaniFiles;

namespace Arena.Models.Tests.Jani;

/// <summary>State predicates and whole arrays, in models whose x counts from 0 to 2 and then stops.</summary>
public sealed class JaniExtensionTests
{
    private const string Asked = "properties/0/expression/values/";
    private const string Given = "automata/0/locations/0/transient-values=";
    private const string Assigned = "automata/0/edges/0/destinations/0/assignments=";
    private const string Count = "{'ref':'x','value':{'op':'+','left':'x','right':1}}";
    private const string AtFirst = "{'op':'=','left':'x','right':0}";
    private const string NotInitial = "{'op':'¬','exp':{'op':'initial'}}";

    /// <summary>In array-equal, q is [0, 0], then [1, 0], then [1, 1].</summary>
    private static IEnumerable<TestCaseData> Changes()
    {
        static TestCaseData Case(string name, string file, double value, params string[] changes) =>
            new TestCaseData(file, value, changes).SetArgDisplayNames(name);
        static TestCaseData Goal(string name, double value, string goal) =>
            Case(name, "array-equal", value, $"{Asked}reach={goal}");

        yield return Case("deadlock", "deadlock", 2);
        yield return Case("equal arrays", "array-equal", 2);
        yield return Case("ite of arrays", "array-ite", 6);
        yield return Case("a transient element", "array-transient", 6);
        yield return Goal("initial", 0, "{'op':'initial'}");
        yield return Goal("not initial", 1, NotInitial);
        yield return Goal("timelock", double.PositiveInfinity, "{'op':'timelock'}");
        yield return Case(
            "two initial states", "deadlock", 1.5, $"{Asked}reach={NotInitial}", "variables/0/initial-value",
            "variables/0/type={'kind':'bounded','base':'int','lower-bound':0,'upper-bound':2}",
            "restrict-initial={'exp':{'op':'<','left':'x','right':2}}");
        yield return Case(
            "initial in a reward", "deadlock", 6, $"{Asked}exp={Ite("{'op':'initial'}", "5", "1")}",
            $"{Asked}accumulate=['exit']");
        yield return Goal("unequal", 1, Op("≠", "'q'", Array("0,0")));
        yield return Goal("other lengths", 0, Op("≠", "'q'", Array("0,0,0")));
        yield return Goal("nested", 2, Op("=", Array("'q','q'"), Array($"{Array("1,1")},'q'")));
        yield return Goal("a longer row", 1, Op("=", "'q'", At(Array($"{Array("0")},{Array("1,0")}"), "1")));
        yield return Goal("a row by index", 1, Op("=", "'q'", At(Array($"{Array("7,7")},'q','q'"), "'x'")));
        yield return Goal("ite compared", 1, Op("=", Ite(AtFirst, Array("7,7"), "'q'"), "'q'"));
        yield return Case(
            "nested ite indexed", "array-equal", 7 + 1, $"{Asked}accumulate=['exit']",
            $"{Asked}exp={At(At(Ite(AtFirst, Array(Array("7,8")), Array("'q'")), "0"), "0")}");
        yield return Case(
            "a location gives an array", "array-transient", 4 + 6,
            $"{Given}[{Set("'t'", Ite(AtFirst, Array("1,4"), Array("1,6")))}]");
        yield return Case(
            "a location gives an element by index", "array-transient", 0 + 3, $"{Given}[{Set(At("'t'", "'x'"), "3")}]");
        yield return Case(
            "a location gives a row", "array-transient", 5 + 5,
            "variables/1/type={'kind':'array','base':{'kind':'array','base':'real'}}",
            $"variables/1/initial-value={Array($"{Array("0,0")},{Array("0,0")}")}",
            $"{Given}[{Set(At("'t'", "1"), Array("4,5"))}]", $"{Asked}exp={At(At("'t'", "1"), "1")}");
        yield return Case(
            "an edge gives an array", "array-transient", 5 + 5, $"{Asked}accumulate=['steps']",
            $"{Assigned}[{Count},{Set("'t'", Array("1,5"))}]");
        yield return Case(
            "an edge gives an element", "array-transient", 0 + 5, $"{Asked}accumulate=['steps']",
            $"{Assigned}[{Count},{Set(At("'t'", "'x'"), "5")}]");
    }

    private static IEnumerable<TestCaseData> Faults()
    {
        static TestCaseData Case(string cause, string change) =>
            new TestCaseData(cause, change).SetArgDisplayNames(cause);

        yield return Case("only in a property", "automata/0/edges/0/guard/exp={'op':'deadlock'}");
        yield return Case("expected an array", $"{Asked}reach={Op("=", "'t'", "1")}");
        yield return Case("2 or 1 elements", $"{Given}[{Set("'t'", Ite(AtFirst, Array("1,2"), Array("1")))}]");
        yield return Case("t[1] is given two", $"{Given}[{Set("'t'", Array("1,2"))},{Set(At("'t'", "1"), "3")}]");
        yield return Case("the index 2 is not", $"{Given}[{Set(At("'t'", "2"), "3")}]");
    }

    [TestCaseSource(nameof(Changes))]
    public void A_model_has_its_value(string file, double value, string[] changes) =>
        Assert.That(Solver.Solve(Read(Changed(Text(file), changes))).StartValue, Is.EqualTo(value).Within(1e-9));

    [TestCaseSource(nameof(Faults))]
    public void A_fault_is_refused_by_name(string cause, string change) => Assert.That(
        () => Read(Changed(Text("array-transient"), change)),
        Throws.TypeOf<InputException>().With.Message.Contains(cause));

    [Test]
    public void An_edge_that_waits_for_its_partner_does_not_prevent_a_deadlock()
    {
        var text = Changed(
            Coins, "properties/0/expression/reach={'op':'deadlock'}", "automata/0/edges/0/guard={'exp':false}");
        Assert.That(Solver.Solve(Read(text)).StartValue, Is.EqualTo(4.0 / 3).Within(1e-9));
    }

    private static string Text(string file) => File.ReadAllText(Repository.Case($"{file}.jani"));

    private static string Array(string elements) => $"{{'op':'av','elements':[{elements}]}}";

    private static string At(string array, string index) => $"{{'op':'aa','exp':{array},'index':{index}}}";

    private static string Op(string op, string left, string right) => $"{{'op':'{op}','left':{left},'right':{right}}}";

    private static string Ite(string test, string then, string otherwise) =>
        $"{{'op':'ite','if':{test},'then':{then},'else':{otherwise}}}";

    private static string Set(string target, string value) => $"{{'ref':{target},'value':{value}}}";
}
