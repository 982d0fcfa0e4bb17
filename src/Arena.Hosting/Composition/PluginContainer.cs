using System.Reflection;
using Microsoft.Extensions.DependencyInjection;

namespace Arena.Hosting;

/// <summary>Constructs one plugin with one setting of its options, in a scope of its own for each run.</summary>
internal sealed class PluginContainer : IDisposable
{
    private readonly ServiceProvider provider;
    private readonly ConstructorInvoker constructor;
    private readonly Type[] parameters;

    public PluginContainer(ConfiguredPlugin configured, Type contract, HostServices host)
    {
        configured.Plugin.Native.Claim();
        UsesFeatures = configured.Options?.UsesFeatures ?? false;
        var chosen = configured.Plugin.ConstructorFor(contract);
        constructor = ConstructorInvoker.Create(chosen);
        parameters = Array.ConvertAll(chosen.GetParameters(), parameter => parameter.ParameterType);

        IServiceCollection services = new ServiceCollection();
        services.AddSingleton(host);
        services.AddSingleton(Inputs);
        services.AddScoped(_ => new RunArguments());
        PluginServices.OfferedTo(PluginContract.Of(contract)).ForEach(services.Add);
        if (configured.Options is { } options)
        {
            services.AddSingleton(options.GetType(), options);
        }

        provider = services.BuildServiceProvider();
    }

    /// <inheritdoc cref="IPluginOptions.UsesFeatures"/>
    public bool UsesFeatures { get; }

    /// <summary>What its runs so far have used. A later run may depend on it through the plugin's cache.</summary>
    public UsedInputs Inputs { get; } = [];

    /// <summary>A new instance. The caller disposes it, if it is disposable.</summary>
    public object Create(Problem? problem, RandomSource? random, int episodes = 0)
    {
        // No scoped service is disposable, so the instance may outlive its scope.
        using var scope = provider.CreateScope();
        var run = scope.ServiceProvider.GetRequiredService<RunArguments>();
        run.Problem = problem;
        run.Random = random;
        run.Episodes = episodes;
        var arguments = Array.ConvertAll<Type, object?>(parameters, scope.ServiceProvider.GetRequiredService);
        return constructor.Invoke(arguments.AsSpan());
    }

    /// <summary>Disposes what the plugin has kept in its <see cref="IRunCache"/>.</summary>
    public void Dispose() => provider.Dispose();
}
