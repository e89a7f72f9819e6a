import '../ember/install.ts';
import { initialize } from '../ember/initializer.ts';

export { initialize };
export default { name: 'larder', initialize };
