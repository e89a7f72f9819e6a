// Lets every save carry other records. Any serializer may embed one by hand, so each entry point but JSON:API's imports this.
import { RequestCapture } from '../requests/request-capture.ts';
import { carrying } from './carrying.ts';

RequestCapture.prototype.carrying = carrying;
