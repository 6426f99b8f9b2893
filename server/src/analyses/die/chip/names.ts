export const CHIP_NAMES: NameProvider = {
  keys(block) {
    const parts = block.is(enableSchema) ? unlessSpoiled(() => nestedParts(outermost(block))) : undefined;
    return (parts ?? []).map(({ name, schema }) => ({ name, noun: schema.kind }));
  },
};
