export class Convoy {}
