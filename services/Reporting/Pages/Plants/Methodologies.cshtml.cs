using Ostwald.Contracts.Results;
using Ostwald.Reporting.Console;

namespace Ostwald.Reporting.Pages.Plants;

public sealed class MethodologiesModel : PlantPage
{
    public Comparison Comparison { get; private set; } = null!;

    protected override async Task LoadAsync()
    {
        await base.LoadAsync();
        Comparison = await Api.GetAsync<Comparison>($"{PlantRoute}/comparison");
    }
}
