using Ostwald.Contracts.Statements;
using Ostwald.Reporting.Console;

namespace Ostwald.Reporting.Pages;

public sealed class InboxModel : ConsolePage
{
    public List<WaitingSubmission> Waiting { get; private set; } = [];

    protected override async Task LoadAsync() => Waiting = await Api.GetAsync<List<WaitingSubmission>>("submissions");
}
