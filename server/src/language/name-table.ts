/** Declarations by their names. A name may be declared several times. */
export class NameTable<Binding extends { name: string }> {
  /** In the order in which they were added. */
  readonly bindings: Binding[] = [];
  /** The bindings whose name an earlier one has. */
  readonly repeated: Binding[] = [];
  private readonly byName = new Map<string, Binding[]>();

  constructor(bindings: readonly Binding[] = []) {
    for (const binding of bindings) this.add(binding);
  }

  add(binding: Binding): void {
    this.bindings.push(binding);
    const namesakes = this.byName.get(binding.name);
    if (namesakes) {
      namesakes.push(binding);
      this.repeated.push(binding);
    } else this.byName.set(binding.name, [binding]);
  }

  get(name: string): readonly Binding[] {
    return this.byName.get(name) ?? [];
  }
}
